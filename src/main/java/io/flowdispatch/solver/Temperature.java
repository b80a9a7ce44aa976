package io.flowdispatch.solver;

import io.flowdispatch.flowshop.Instance;
import io.flowdispatch.flowshop.Objective;
import io.flowdispatch.flowshop.Schedule;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The scale on which searches accept a worse solution. */
final class Temperature {
    private Temperature() {}

    /** The mean run time of an operation, in ticks. */
    static double meanRun(Instance instance) {
        return (double) IntStream.range(0, instance.jobCount())
                        .mapToLong(instance::work)
                        .sum()
                / instance.operationCount();
    }

    /**
     * What it would cost to lose the time of one mean operation, from the given schedule. For the makespan that is the
     * mean run time, the unit of the literature's temperatures; for other objectives it grows with what is at stake.
     */
    static double unit(Instance instance, Objective objective, Schedule schedule) {
        double meanRun = Math.max(1, meanRun(instance));
        int ticks = (int) meanRun;
        double unit = schedule.costOfLosing(objective, ticks) * meanRun / ticks;
        // Nothing may be at stake, as when all orders are far from their due dates. A mean job's cost serves then.
        return unit > 0 ? unit : Math.max(schedule.cost(objective), 1) / instance.jobCount();
    }

    static double unit(Search search, int[] sequence) {
        return unit(search.instance(), search.objective(), Schedule.of(search.instance(), sequence));
    }

    /** The highest cost to accept next: a rise of d passes with probability exp(−d / temperature). */
    static double threshold(double cost, double temperature, SplittableRandom random) {
        return cost - temperature * Math.log(1 - random.nextDouble());
    }
}
