package io.flowdispatch.cli;

import io.flowdispatch.plant.Problem;
import io.flowdispatch.solver.Budget;
import java.io.PrintWriter;
import java.util.Locale;

/** A line of progress that rewrites itself on a terminal, and prints nothing into a file or pipe. */
final class ProgressLine implements AutoCloseable {
    private static final int BAR_WIDTH = 20;
    private static final String ERASE = "\r\033[K";

    private static final String NO_WRAP = "\033[?7l";
    private static final String WRAP = "\033[?7h";

    /** Java cannot tell whether stderr is a terminal, so the launcher says. */
    private final boolean onTerminal = Boolean.getBoolean("flowdispatch.terminal");

    private final long start = System.nanoTime();
    private final PrintWriter err;
    private final Budget budget;
    private final String measure;

    ProgressLine(PrintWriter err, Budget budget, String measure) {
        this.measure = measure;
        this.err = err;
        this.budget = budget;
    }

    synchronized void show(String what, double value) {
        long nanos = System.nanoTime() - start;
        int done = (int)
                Math.min(BAR_WIDTH, (double) BAR_WIDTH * nanos / budget.time().toNanos());
        String bar = budget.limitsTime() ? "[" + "#".repeat(done) + "-".repeat(BAR_WIDTH - done) + "] " : "";
        print(String.format(
                Locale.ROOT, "%s%.1f s  %.30s  %s %,.0f", bar, nanos / 1e9, Problem.printable(what), measure, value));
    }

    @Override
    public void close() {
        print("");
    }

    private void print(String text) {
        if (onTerminal) {
            err.print(ERASE + (text.isEmpty() ? "" : NO_WRAP + text + WRAP));
            err.flush();
        }
    }
}
