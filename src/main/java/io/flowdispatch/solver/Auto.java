package io.flowdispatch.solver;

import io.flowdispatch.flowshop.Instance;
import io.flowdispatch.flowshop.Objective;
import io.flowdispatch.flowshop.Term;
import java.util.Arrays;

/** The default solver: NEH and iterated greedy on all threads, then the passing search where it is allowed. */
public final class Auto implements Solver {
    private static final double SEQUENCING_SHARE = 0.6;
    private static final double NEH_SHARE = 0.6;

    @Override
    public String name() {
        return "auto";
    }

    @Override
    public String description() {
        return "NEH and iterated greedy on all threads, then a search in which orders pass each other and change"
                + " machine. The default.";
    }

    @Override
    public void solve(Search search) {
        double share = search.allowsPassing() ? SEQUENCING_SHARE : 1;
        Phase construction = search.phase(share * NEH_SHARE, 0);
        Phase sequencing = search.phase(share, share);
        int[] priority = priority(search.instance(), search.objective());
        search.onAllThreads((thread, random) -> {
            Sequence sequence = new Sequence(search);
            Neh.build(sequence, priority, construction);
            if (sequence.cost() > search.bestCost()) {
                sequence.set(search.best().sequence());
            }
            new IteratedGreedy(search, sequence, sequencing, random).run();
        });
        if (search.allowsPassing()) {
            Phase passing = search.phase(1, 1 - share);
            search.onAllThreads((thread, random) -> new PassingSearch(search, passing, random).run());
        }
    }

    private static int[] priority(Instance instance, Objective objective) {
        if (Arrays.stream(Term.values()).anyMatch(term -> term.needsDueDates() && objective.weight(term) > 0)) {
            return Priorities.earliestDue(instance);
        }
        return objective.weight(Term.FLOWTIME) > 0
                ? Priorities.leastWorkPerWeight(instance)
                : Priorities.mostWork(instance);
    }
}
