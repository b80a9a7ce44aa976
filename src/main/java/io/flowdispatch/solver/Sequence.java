package io.flowdispatch.solver;

import io.flowdispatch.flowshop.Evaluator;
import io.flowdispatch.flowshop.Instance;

/** A partial order of jobs that grows by putting a job where it costs least. */
final class Sequence {
    /** About how many operations a scan may time between two looks at the clock. */
    private static final long OPERATIONS_PER_CHUNK = 2_000_000;

    private static final int SMALLEST_CHUNK = 16;

    private final Evaluator evaluator;
    private final int chunk;
    private final int[] jobs;
    private final double[] costs;
    private int size;
    private double cost;

    Sequence(Search search) {
        Instance instance = search.instance();
        evaluator = search.newEvaluator();
        chunk = SMALLEST_CHUNK * (int) (1 + OPERATIONS_PER_CHUNK / SMALLEST_CHUNK / (1 + instance.operationCount()));
        jobs = new int[instance.jobCount()];
        costs = new double[jobs.length + 1];
    }

    /** The jobs themselves, not a copy; the first {@link #size} count. */
    int[] jobs() {
        return jobs;
    }

    int size() {
        return size;
    }

    /** The cost after the last {@link #set} or {@link #insertBest}. */
    double cost() {
        return cost;
    }

    void set(int[] order) {
        size = order.length;
        System.arraycopy(order, 0, jobs, 0, size);
        cost = evaluator.cost(jobs, size);
    }

    int positionOf(int job) {
        int position = 0;
        while (jobs[position] != job) {
            position++;
        }
        return position;
    }

    int removeAt(int position) {
        int job = jobs[position];
        System.arraycopy(jobs, position + 1, jobs, position, --size - position);
        return job;
    }

    /**
     * Inserts a job at the first of its cheapest positions, and returns that. The scan goes from the end to the front, and if the phase
     * ends before it does, the best position seen is taken.
     */
    int insertBest(int job, Phase phase) {
        int best = size;
        int to = size;
        do {
            int from = Math.max(0, to - chunk + 1);
            evaluator.scan(jobs, size, job, from, to, costs);
            for (int position = to; position >= from; position--) {
                best = costs[position] <= costs[best] ? position : best;
            }
            to = from - 1;
        } while (to >= 0 && !phase.isOver());
        System.arraycopy(jobs, best, jobs, best + 1, size++ - best);
        jobs[best] = job;
        cost = costs[best];
        return best;
    }
}
