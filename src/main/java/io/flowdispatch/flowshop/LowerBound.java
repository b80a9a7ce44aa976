package io.flowdispatch.flowshop;

import java.util.Arrays;
import java.util.List;

/** A cost that no schedule can go below, whether or not jobs pass each other. */
public final class LowerBound {
    private LowerBound() {}

    /**
     * Times each job as if it had the shop to itself and the shortest setups, which bounds every term but earliness.
     * The makespan is also bounded by each machine's unavoidable load, between the least time in which a job can reach
     * that machine and leave it (Taillard 1993).
     */
    public static double of(Instance instance, Objective objective) {
        Totals totals = new Totals(instance, objective, 1);
        Floor floor = new Floor(instance);
        int machines = instance.machineCount();
        long[] loads = new long[machines];
        int[] heads = new int[machines];
        long[] tails = new long[machines];
        Arrays.fill(heads, Instance.END_OF_TIME);
        Arrays.fill(tails, Instance.END_OF_TIME);
        for (int number = 0; number < instance.jobCount(); number++) {
            Job job = instance.jobs[number];
            int ready = job.ready();
            int end = ready;
            long workLeft = instance.work(number);
            for (int operation = instance.firstOperation[number];
                    operation < instance.firstOperation[number + 1];
                    operation++) {
                Option[] options = instance.options[operation];
                workLeft -= instance.shortestRun(operation);
                int setup = Instance.END_OF_TIME;
                int next = Instance.END_OF_TIME;
                end = Instance.END_OF_TIME;
                for (Option option : options) {
                    int machine = option.machine();
                    Calendar calendar = floor.calendar(option);
                    int start = Math.max(calendar.workAt(ready), floor.state[floor.row(Floor.FREE, machine)]);
                    int soonest = Math.max(ready, calendar.endOf(Math.min(start + option.run(), calendar.workLimit)));
                    end = Math.min(end, soonest);
                    next = Math.min(next, Floor.readyAfter(option, soonest));
                    setup = Math.min(setup, option.setup().shortest);
                    if (options.length == 1) {
                        loads[machine] += option.run();
                        heads[machine] = Math.min(heads[machine], start);
                        tails[machine] = Math.min(tails[machine], workLeft);
                    }
                }
                totals.addSetup(0, setup);
                ready = next;
            }
            // A job that could end early could also end later, so it is charged no earliness.
            int due = Math.min(job.due(), end);
            totals.addJob(0, new Job(job.release(), job.ready(), due, job.weight(), List.of()), end);
        }
        long makespan = totals.makespans[0];
        for (int machine = 0; machine < machines; machine++) {
            if (loads[machine] > 0) {
                Calendar calendar = instance.machines[machine].calendar();
                int lastEnd = calendar.endOf((int) Math.min(heads[machine] + loads[machine], calendar.workLimit));
                makespan = Math.max(makespan, lastEnd + tails[machine]);
            }
        }
        return totals.cost(totals.sums[0], (int) Math.min(makespan, Instance.END_OF_TIME), totals.maxTardiness[0]);
    }
}
