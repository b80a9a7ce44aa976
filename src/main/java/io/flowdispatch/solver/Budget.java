package io.flowdispatch.solver;

import java.time.Duration;

/**
 * How long a search may go on: until the first of its limits. With iterations, a seed and one thread, a search that
 * does not run out of time repeats exactly.
 *
 * @param iterations the steps that each thread may take; each algorithm says what its step is
 */
public record Budget(Duration time, long iterations) {
    private static final Duration NO_TIME_LIMIT = Duration.ofDays(3650);
    private static final long NO_ITERATION_LIMIT = Long.MAX_VALUE;

    public Budget {
        if (time.isNegative() || time.compareTo(NO_TIME_LIMIT) > 0 || iterations < 0) {
            throw new IllegalArgumentException("A budget of " + time + " and " + iterations
                    + " iterations is out of range. Give up to ten years, and 0 or more iterations.");
        }
    }

    public static Budget of(Duration time) {
        return new Budget(time, NO_ITERATION_LIMIT);
    }

    public static Budget ofIterations(long iterations) {
        return new Budget(NO_TIME_LIMIT, iterations);
    }

    public boolean limitsTime() {
        return !time.equals(NO_TIME_LIMIT);
    }

    public boolean limitsIterations() {
        return iterations != NO_ITERATION_LIMIT;
    }
}
