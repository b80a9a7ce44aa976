package io.flowdispatch.solver;

/** A part of a search's budget. */
public final class Phase {
    private final Search search;
    private final long start = System.nanoTime();
    private final long nanos;
    private final long iterations;
    private final boolean pacedByIterations;

    Phase(Search search, long nanos, long iterations, boolean pacedByIterations) {
        this.search = search;
        this.nanos = nanos;
        this.iterations = iterations;
        this.pacedByIterations = pacedByIterations;
    }

    /** Whether its time is up, or the whole search has ended. */
    public boolean isOver() {
        return search.hasEnded() || System.nanoTime() - start >= nanos;
    }

    /** Whether a thread that has made this many iterations may make another. */
    public boolean allows(long iteration) {
        return iteration < iterations && !isOver();
    }

    /** From 0 to 1. It counts iterations if they are limited, so that the run can be repeated, and else time. */
    public double progress(long iteration) {
        return Math.min(
                1, pacedByIterations ? (double) iteration / iterations : (double) (System.nanoTime() - start) / nanos);
    }
}
