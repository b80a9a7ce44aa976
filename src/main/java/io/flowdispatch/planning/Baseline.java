package io.flowdispatch.planning;

import java.util.List;

/**
 * The plan that a replan starts from, and is charged for leaving.
 *
 * @param improve whether to make every move that is worth its charge; if not, work moves only to win back what has been
 *     lost since, and none moves while the plan still holds
 */
public record Baseline(List<Queued> rows, boolean improve) {
    /** Starts afresh. */
    public static final Baseline NONE = new Baseline(List.of(), true);

    public Baseline {
        rows = List.copyOf(rows);
    }

    public static Baseline of(Plan previous, boolean improve) {
        return new Baseline(Queued.of(previous.operations()), improve);
    }
}
