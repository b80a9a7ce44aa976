package io.flowdispatch.store;

import java.util.Locale;

/** The kinds of run that make a plan. */
public enum Trigger {
    /** Pulls from the plant's database and solves at length. */
    NIGHTLY,
    /** Solves the stored tables quickly. */
    REPLAN;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
