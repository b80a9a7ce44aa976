package io.flowdispatch.flowshop;

import java.util.Locale;

/** What an objective can charge for. C is the end of a job's last operation and w its weight. */
public enum Term {
    /** The last end. */
    MAKESPAN,
    /** Σ w · (C − release). */
    FLOWTIME,
    /** Σ w · max(0, C − due). */
    TARDINESS,
    /** Σ w · max(0, due − C). */
    EARLINESS,
    /** max(0, C − due) at its largest. */
    MAX_TARDINESS,
    /** The number of jobs with C past due. */
    LATE_ORDERS,
    /** Σ setup time. */
    SETUP;

    /** The name that users write and read. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public boolean needsDueDates() {
        return this != MAKESPAN && this != FLOWTIME && this != SETUP;
    }
}
