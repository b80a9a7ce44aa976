package io.flowdispatch.solver;

import io.flowdispatch.flowshop.Instance;
import io.flowdispatch.flowshop.Schedule;
import io.flowdispatch.flowshop.ScheduleEditor;
import java.util.SplittableRandom;

/**
 * Simulated annealing on single operations, so that jobs pass each other and change machine. An iteration tries about
 * one move for each operation. The temperature falls geometrically over the phase.
 */
final class PassingSearch {
    private static final double FIRST_TEMPERATURE = 0.1;
    private static final double LAST_TEMPERATURE = 0.002;
    private static final int FEWEST_MOVES_PER_ITERATION = 100;
    private static final int MOVES_BETWEEN_CLOCK_CHECKS = 16;

    private final Search search;
    private final Instance instance;
    private final Phase phase;
    private final SplittableRandom random;
    private final ScheduleEditor editor;
    private final double unit;

    private PassingSearch(Search search, Schedule start, Phase phase, SplittableRandom random) {
        this.search = search;
        this.phase = phase;
        this.random = random;
        instance = search.instance();

        editor = new ScheduleEditor(start, search.objective());
        // A longer list gets fewer tries for each operation, and has to stay colder to settle in time.
        unit = Temperature.unit(instance, search.objective(), start) * Math.min(1, 100.0 / instance.operationCount());
    }

    /** Improves the search's best schedule on all threads, in the time that is left. */
    static void improve(Search search) {
        Schedule start = search.best();
        search.offer(start);
        Phase phase = search.phase(1);
        search.onAllThreads((thread, random) -> new PassingSearch(search, start, phase, random).run());
    }

    private void run() {
        int moves = Math.max(FEWEST_MOVES_PER_ITERATION, instance.operationCount());
        for (long iteration = 0; phase.allows(iteration); iteration++) {
            editor.sortByTime();
            double temperature = 0;
            for (int move = 0; move < moves; move++) {
                if (move % MOVES_BETWEEN_CLOCK_CHECKS == 0) {
                    if (phase.isOver()) {
                        return;
                    }
                    temperature = unit
                            * FIRST_TEMPERATURE
                            * Math.pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, phase.progress(iteration));
                }
                tryMove(temperature);
            }
        }
    }

    private void tryMove(double temperature) {
        int operation = random.nextInt(instance.operationCount());
        int machine = instance.option(operation, random.nextInt(instance.optionCount(operation)))
                .machine();
        int direction = random.nextBoolean() ? 1 : -1;
        int other = someNeighbour(operation, machine, direction);
        boolean moved = other < 0
                ? changeMachine(operation, machine)
                : switch (random.nextInt(4)) {
                    case 0 -> exchange(operation, other);
                    case 1 -> passOnAllMachines(operation, other, direction);
                    default -> pass(operation, other);
                };
        double threshold = Temperature.threshold(editor.cost(), temperature, random);
        if (moved && editor.price(threshold) <= threshold) {
            editor.keep();
            search.offer(editor);
        } else {
            editor.undo();
        }
    }

    /** An operation on the machine, most often a near one; or −1, which on another machine may also mean "stay put". */
    private int someNeighbour(int operation, int machine, int direction) {
        if (machine != editor.machineOf(operation) && random.nextInt(3) == 0) {
            return -1;
        }
        int neighbour = editor.neighbourOn(machine, editor.positionOf(operation), direction);
        while (neighbour >= 0 && random.nextInt(5) < 3) {
            neighbour = editor.neighbourOn(machine, editor.positionOf(neighbour), direction);
        }
        return neighbour;
    }

    private boolean changeMachine(int operation, int machine) {
        return machine != editor.machineOf(operation) && editor.assign(operation, machine);
    }

    /** Puts an operation on the other's machine, just past it. */
    private boolean pass(int operation, int other) {
        editor.assign(operation, editor.machineOf(other));
        editor.move(operation, editor.positionOf(other));
        return true;
    }

    /** Gives each of two operations the other's machine and place. */
    private boolean exchange(int operation, int other) {
        int machine = editor.machineOf(operation);
        int position = editor.positionOf(operation);
        pass(operation, other);
        editor.move(other, position);
        return editor.assign(other, machine);
    }

    /** Lets one job pass the other wherever they share a machine, from this operation to one end of its route. */
    private boolean passOnAllMachines(int operation, int other, int direction) {
        pass(operation, other);
        int job = instance.jobOf(operation);
        int otherJob = instance.jobOf(other);
        boolean whole = random.nextBoolean();
        int first = whole || direction < 0 ? instance.firstOperation(job) : operation;
        int end = whole || direction > 0 ? instance.firstOperation(job + 1) : operation;
        for (int own = first; own < end; own++) {
            for (int theirs = instance.firstOperation(otherJob);
                    theirs < instance.firstOperation(otherJob + 1);
                    theirs++) {
                boolean behind = (editor.positionOf(theirs) - editor.positionOf(own)) * direction > 0;
                if (behind && editor.machineOf(own) == editor.machineOf(theirs)) {
                    editor.move(own, editor.positionOf(theirs));
                }
            }
        }
        return true;
    }
}
