package io.flowdispatch.planning;

import java.util.List;

/**
 * The plan that a replan starts from, and is charged for leaving.
 *
 * @param improve whether to make every move that is worth its charge; if not, work moves only to win back what has been
 *     lost since, and none moves while the plan still holds
 * @param older the rows of a still earlier plan, which is gone back to if that is worth the moves: the one from before a
 *     breakdown that has been mended
 */
public record Baseline(List<Queued> rows, boolean improve, List<Queued> older) {
    /** Starts afresh. */
    public static final Baseline NONE = new Baseline(List.of(), true);

    public Baseline {
        rows = List.copyOf(rows);
        older = List.copyOf(older);
    }

    public Baseline(List<Queued> rows, boolean improve) {
        this(rows, improve, List.of());
    }

    public static Baseline of(Plan previous, boolean improve) {
        return new Baseline(Queued.of(previous.operations()), improve);
    }
}
