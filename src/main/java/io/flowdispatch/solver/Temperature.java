package io.flowdispatch.solver;

import io.flowdispatch.flowshop.Instance;
import io.flowdispatch.flowshop.Schedule;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The scale on which searches accept a worse solution. */
final class Temperature {
    private Temperature() {}

    /**
     * What it would cost to lose the time of one mean operation, from the given schedule. For the makespan that is the
     * mean run time, the unit of the literature's temperatures; for other objectives it grows with what is at stake.
     */
    static double unit(Search search, Schedule schedule) {
        Instance instance = search.instance();
        long work = IntStream.range(0, instance.jobCount())
                .mapToLong(instance::work)
                .sum();
        return schedule.costOfLosing(search.objective(), (int) Math.max(1, work / instance.operationCount()));
    }

    /** The highest cost to accept next: a rise of d passes with probability exp(−d / temperature). */
    static double threshold(double cost, double temperature, SplittableRandom random) {
        return cost - temperature * Math.log(1 - random.nextDouble());
    }
}
