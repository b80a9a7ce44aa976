package io.flowdispatch.flowshop;

import java.util.Arrays;
import java.util.Objects;

/**
 * Prices job sequences, whole or partial, as {@link Schedule#of} would time them. It remembers the last sequence and
 * retimes only from the first change. One thread at a time may use it.
 */
public abstract class Evaluator {
    /** Spare entries at the end of each row, so that the last vector load stays inside it. */
    static final int PADDING = 64;

    final Instance instance;
    /** The remembered sequence is the first {@code size} of these jobs. */
    final int[] jobs;

    int size;

    Evaluator(Instance instance) {
        this.instance = instance;
        jobs = new int[instance.jobCount()];
    }

    /** The fastest evaluator for the shape of the instance. */
    public static Evaluator of(Instance instance, Objective objective, Kernel kernel) {
        boolean vector = kernel == Kernel.VECTOR;
        if (instance.isClassic()) {
            if (objective.isOnly(Term.MAKESPAN) && Arrays.stream(instance.jobs).allMatch(job -> job.ready() == 0)) {
                return vector
                        ? VectorMakespanEvaluator.create(instance, objective)
                        : new MakespanEvaluator(instance, objective);
            }
            if (!instance.hasSetups()) {
                return vector
                        ? VectorFlowEvaluator.create(instance, objective)
                        : new FlowEvaluator(instance, objective);
            }
        }
        return vector ? VectorShopEvaluator.create(instance, objective) : new ShopEvaluator(instance, objective);
    }

    /** The cost of the first {@code length} jobs of a sequence. */
    public final double cost(int[] sequence, int length) {
        remember(sequence, length);
        return costOfRemembered();
    }

    /**
     * Sets {@code costs[p]}, for each position p from {@code from} to {@code to} inclusive, to the cost of the first
     * {@code length} jobs with {@code job} put before the one at p. Position {@code length} is the end.
     */
    public final void scan(int[] sequence, int length, int job, int from, int to, double[] costs) {
        Objects.checkFromToIndex(from, to, length);
        remember(sequence, length);
        scanRemembered(job, from, to, costs);
    }

    private void remember(int[] sequence, int length) {
        int firstChange = Arrays.mismatch(jobs, 0, size, sequence, 0, length);
        if (firstChange >= 0) {
            System.arraycopy(sequence, firstChange, jobs, firstChange, length - firstChange);
            size = length;
            retime(firstChange);
        }
    }

    final int rowLength() {
        return jobs.length + 1 + PADDING;
    }

    /** Brings up to date what is kept for each prefix longer than {@code from}. */
    abstract void retime(int from);

    abstract double costOfRemembered();

    abstract void scanRemembered(int job, int from, int to, double[] costs);
}
