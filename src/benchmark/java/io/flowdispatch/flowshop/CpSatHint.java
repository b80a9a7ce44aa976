package io.flowdispatch.flowshop;

import java.util.Arrays;

/** A schedule retimed by the rules of {@link CpSatModel}, so that CP-SAT can take it as its first solution. */
final class CpSatHint {
    // All by operation.
    final int[] starts;
    final int[] ends;
    final int[] machines;
    /** The operation before it on its machine, or −1. */
    final int[] previous;

    CpSatHint(Schedule schedule, WorkAxis axis) {
        Instance instance = schedule.instance;
        starts = new int[instance.operationCount()];
        ends = new int[starts.length];
        machines = new int[starts.length];
        previous = new int[starts.length];
        int[] ready = Arrays.stream(instance.jobs)
                .mapToInt(job -> axis.at(job.ready()))
                .toArray();
        int[] free = Arrays.stream(instance.machines)
                .mapToInt(machine -> axis.at(machine.free()))
                .toArray();
        int[] families =
                Arrays.stream(instance.machines).mapToInt(Resource::family).toArray();
        int[] last = new int[free.length];
        Arrays.fill(last, -1);
        for (int operation : schedule.order) {
            Option option = instance.option(operation, schedule.choices[operation]);
            int job = instance.jobOf(operation);
            int machine = option.machine();
            int start = Math.max(ready[job], free[machine] + option.setup().after(families[machine]));
            for (WorkAxis.Stop stop : axis.stops(instance.machines[machine].calendar(), instance.horizon)) {
                if (start < stop.end() && start + option.run() > stop.start()) {
                    start = stop.end();
                }
            }
            starts[operation] = start;
            ends[operation] = start + option.run();
            machines[operation] = machine;
            previous[operation] = last[machine];
            last[machine] = operation;
            free[machine] = ends[operation];
            families[machine] = option.setup().family;
            ready[job] = ends[operation] + option.transfer();
        }
    }

    int makespan() {
        return Arrays.stream(ends).max().orElseThrow();
    }
}
