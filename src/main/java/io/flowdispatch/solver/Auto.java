package io.flowdispatch.solver;

/** The default solver: NEH and iterated greedy on all threads. */
final class Auto implements FrontSolver {
    private static final double NEH_SHARE = 0.6;
    /** Before a front is filled in, it is solved for from these sides, each with a share of the time left. */
    private static final double[] ANCHORS = {0, 1, 0.5};

    private static final double ANCHOR_SHARE = 0.12;

    @Override
    public String name() {
        return "auto";
    }

    @Override
    public String source() {
        return "Nawaz, Enscore and Ham 1983; Ruiz and Stützle 2007";
    }

    @Override
    public String description() {
        return "NEH and iterated greedy on all threads. The default: pick it unless you are comparing methods.";
    }

    @Override
    public void solve(Search search) {
        search.offer(search.fallback);
        Phase construction = search.phase(NEH_SHARE);
        Phase sequencing = search.phase(1);
        int[] priority = Neh.priorityFor(search.instance(), search.objective());
        search.onAllThreads((thread, random) -> {
            Sequence sequence = new Sequence(search);
            sequence.set(Neh.build(sequence, priority, construction));
            if (sequence.cost() > search.bestCost()) {
                sequence.set(search.best().sequence());
            }
            new IteratedGreedy(search, sequence, sequencing, random).run();
        });
    }

    @Override
    public void solve(FrontSearch search) {
        for (double side : ANCHORS) {
            search.solveTowards(search.direction(side), ANCHOR_SHARE, false, this::solve);
        }
        Phase phase = search.phase(1);
        search.onAllThreads((thread, random) -> new FrontSampler(search, phase, random).run());
    }
}
