package io.flowdispatch.solver;

import io.flowdispatch.flowshop.Instance;
import io.flowdispatch.flowshop.Option;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An instance as the textbook methods expect it: a row of stages with a time for each job. Machines that can stand in
 * for each other form a stage, and stages are in the order in which routes reach them on average. For a classic
 * flowshop these are just its machines and times.
 */
final class Stages {
    /** The machines of each stage. */
    final int[][] machines;

    private final Instance instance;
    private final int[] stageOf;

    Stages(Instance instance) {
        this.instance = instance;
        int[] groups = IntStream.range(0, instance.machineCount()).toArray();
        for (int operation = 0; operation < instance.operationCount(); operation++) {
            for (int choice = 1; choice < instance.optionCount(operation); choice++) {
                int kept = groups[instance.option(operation, 0).machine()];
                int joined = groups[instance.option(operation, choice).machine()];
                if (kept != joined) {
                    Arrays.setAll(groups, machine -> groups[machine] == joined ? kept : groups[machine]);
                }
            }
        }
        double[] places = new double[groups.length];
        int[] visits = new int[groups.length];
        for (int operation = 0; operation < instance.operationCount(); operation++) {
            int group = groups[instance.option(operation, 0).machine()];
            places[group] += operation - instance.firstOperation(instance.jobOf(operation));
            visits[group]++;
        }
        machines = Arrays.stream(Priorities.sorted(groups.length, group -> places[group] / visits[group]))
                .filter(group -> visits[group] > 0)
                .mapToObj(group -> IntStream.range(0, groups.length)
                        .filter(machine -> groups[machine] == group)
                        .toArray())
                .toArray(int[][]::new);
        stageOf = new int[groups.length];
        for (int stage = 0; stage < machines.length; stage++) {
            for (int machine : machines[stage]) {
                stageOf[machine] = stage;
            }
        }
    }

    int count() {
        return machines.length;
    }

    /** By job and stage: its mean run time there, divided among the stage's machines; 0 where it does not go. */
    double[][] times() {
        double[][] times = new double[instance.jobCount()][count()];
        for (int operation = 0; operation < instance.operationCount(); operation++) {
            int options = instance.optionCount(operation);
            for (int choice = 0; choice < options; choice++) {
                Option option = instance.option(operation, choice);
                int stage = stageOf[option.machine()];
                times[instance.jobOf(operation)][stage] += (double) option.run() / options / machines[stage].length;
            }
        }
        return times;
    }
}
