package io.flowdispatch.solver;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Iterated greedy (Ruiz and Stützle 2007). An iteration removes a few jobs, puts each back where it costs least,
 * descends by insertion, and accepts the result at a fixed temperature.
 *
 * <p>Departures: the temperature is scaled to the objective, and a thread that has long been behind the others takes
 * up their best sequence.
 */
final class IteratedGreedy {
    private static final int REMOVED_JOBS = 4;
    private static final double TEMPERATURE = 0.04;
    private static final int ITERATIONS_BEHIND = 200;

    private final Search search;
    private final Sequence sequence;
    private final Phase phase;
    private final SplittableRandom random;
    private final int[] visitOrder;

    /** Starts from a sequence of all jobs. */
    IteratedGreedy(Search search, Sequence sequence, Phase phase, SplittableRandom random) {
        this.search = search;
        this.sequence = sequence;
        this.phase = phase;
        this.random = random;
        visitOrder = sequence.jobs().clone();
    }

    void run() {
        descend();
        int[] current = sequence.jobs().clone();
        double currentCost = sequence.cost();
        double ownBest = currentCost;
        double temperature = TEMPERATURE * Temperature.unit(search, current);
        int behind = 0;
        for (long iteration = 0; phase.allows(iteration); iteration++) {
            behind = ownBest > search.bestCost() ? behind + 1 : 0;
            if (behind > ITERATIONS_BEHIND) {
                sequence.set(search.best().sequence());
                currentCost = Double.POSITIVE_INFINITY;
            }
            destroyAndRebuild();
            descend();
            ownBest = behind > ITERATIONS_BEHIND ? search.bestCost() : Math.min(ownBest, sequence.cost());
            if (sequence.cost() <= Temperature.threshold(currentCost, temperature, random)) {
                System.arraycopy(sequence.jobs(), 0, current, 0, current.length);
                currentCost = sequence.cost();
            } else {
                sequence.set(current);
            }
        }
    }

    private void destroyAndRebuild() {
        int[] removed = new int[Math.min(REMOVED_JOBS, sequence.size())];
        Arrays.setAll(removed, unused -> sequence.removeAt(random.nextInt(sequence.size())));
        for (int job : removed) {
            sequence.insertBest(job, phase);
        }
    }

    /** Moves each job in turn to its best position, until a whole round of them gains nothing. */
    private void descend() {
        Priorities.shuffle(visitOrder, random);
        search.offer(sequence.jobs(), sequence.cost());
        for (int next = 0, idle = 0;
                idle < visitOrder.length && !phase.isOver();
                next = (next + 1) % visitOrder.length) {
            double before = sequence.cost();
            sequence.insertBest(sequence.removeAt(sequence.positionOf(visitOrder[next])), phase);
            idle = sequence.cost() < before ? 1 : idle + 1;
            search.offer(sequence.jobs(), sequence.cost());
        }
    }
}
