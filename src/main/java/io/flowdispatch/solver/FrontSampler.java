package io.flowdispatch.solver;

import io.flowdispatch.flowshop.Evaluator;
import io.flowdispatch.flowshop.Objective;
import io.flowdispatch.flowshop.Schedule;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/**
 * {@code auto}'s way to fill in a front. An iteration picks a direction, a temperature and a starting point from the
 * front, and then again and again takes a job out, prices it at every position under both terms, offers all of those
 * sequences, and puts it back at a position drawn by its Boltzmann weight.
 */
final class FrontSampler {
    private static final double COLDEST = 0.01;
    private static final double HOTTEST = 0.12;
    /** The size at which the temperatures above apply; a longer sequence is kept colder. */
    private static final double USUAL_JOBS = 20;

    private static final int MOVES_PER_JOB = 50;
    private static final int MOST_MOVES = 2000;
    /** A long sequence is scanned only this far around the job. */
    private static final int WINDOW = 64;

    private final FrontSearch search;
    private final Phase phase;
    private final SplittableRandom random;
    private final Evaluator first;
    private final Evaluator second;
    private final double[] firstCosts;
    private final double[] secondCosts;
    private final double[] chances;

    FrontSampler(FrontSearch search, Phase phase, SplittableRandom random) {
        this.search = search;
        this.phase = phase;
        this.random = random;
        first = search.newEvaluator(1, 0);
        second = search.newEvaluator(0, 1);
        firstCosts = new double[search.instance().jobCount()];
        secondCosts = new double[firstCosts.length];
        chances = new double[firstCosts.length];
    }

    void run() {
        int count = firstCosts.length;
        int moves = (int) Math.min(MOST_MOVES, Math.max(count, MOVES_PER_JOB * USUAL_JOBS * USUAL_JOBS / count));
        for (long iteration = 0; phase.allows(iteration); iteration++) {
            Objective direction = search.direction(random.nextDouble());
            List<Front.Point<Supplier<Schedule>>> points = search.points();
            Schedule start = random.nextBoolean() || points.isEmpty()
                    ? search.bestFor(direction)
                    : points.get(random.nextInt(points.size())).item().get();
            double temperature = Temperature.unit(search.instance(), direction, start)
                    * Math.min(1, USUAL_JOBS / count)
                    * COLDEST
                    * Math.pow(HOTTEST / COLDEST, Math.sqrt(random.nextDouble()));
            double firstWeight = search.weigh(direction, 1, 0) / temperature;
            double secondWeight = search.weigh(direction, 0, 1) / temperature;
            int[] jobs = start.sequence();
            for (int move = 0; move < moves && !phase.isOver(); move++) {
                resample(jobs, random.nextInt(count), firstWeight, secondWeight);
            }
        }
    }

    private void resample(int[] jobs, int position, double firstWeight, double secondWeight) {
        int last = jobs.length - 1;
        int from = Math.max(0, Math.min(position - random.nextInt(WINDOW), jobs.length - WINDOW));
        int to = Math.min(last, from + WINDOW - 1);
        Move.SHIFT.apply(jobs, position, last);
        first.scan(jobs, last, jobs[last], from, to, firstCosts);
        second.scan(jobs, last, jobs[last], from, to, secondCosts);
        double least = Double.POSITIVE_INFINITY;
        for (int p = from; p <= to; p++) {
            if (search.admits(firstCosts[p], secondCosts[p])) {
                Move.SHIFT.apply(jobs, last, p);
                search.offer(jobs, firstCosts[p], secondCosts[p]);
                Move.SHIFT.apply(jobs, p, last);
            }
            chances[p] = firstWeight * firstCosts[p] + secondWeight * secondCosts[p];
            least = Math.min(least, chances[p]);
        }
        double total = 0;
        for (int p = from; p <= to; p++) {
            total += Math.exp(least - chances[p]);
            chances[p] = total;
        }
        double draw = random.nextDouble() * total;
        int chosen = from;
        while (chosen < to && chances[chosen] <= draw) {
            chosen++;
        }
        Move.SHIFT.apply(jobs, last, chosen);
    }
}
