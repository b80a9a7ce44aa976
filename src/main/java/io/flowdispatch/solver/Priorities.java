package io.flowdispatch.solver;

import io.flowdispatch.flowshop.Instance;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Orders of the jobs by a simple rule. Equal jobs stay in the order given. */
final class Priorities {
    private Priorities() {}

    static int[] earliestDue(Instance instance) {
        return sorted(instance, job -> instance.job(job).due());
    }

    static int[] mostWork(Instance instance) {
        return sorted(instance, job -> -instance.work(job));
    }

    static int[] leastWorkPerWeight(Instance instance) {
        return sorted(instance, job -> instance.work(job) / instance.job(job).weight());
    }

    private static int[] sorted(Instance instance, IntToDoubleFunction key) {
        double[] keys = IntStream.range(0, instance.jobCount()).mapToDouble(key).toArray();
        return IntStream.range(0, keys.length)
                .boxed()
                .sorted(Comparator.comparingDouble(job -> keys[job]))
                .mapToInt(Integer::intValue)
                .toArray();
    }
}
