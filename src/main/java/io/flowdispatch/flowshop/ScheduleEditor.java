package io.flowdispatch.flowshop;

import java.util.Arrays;

/**
 * A schedule under change, for searches in which jobs pass each other and change machine. A search makes a few moves,
 * asks the price, and then keeps or undoes them. No move can break the order of a job's operations.
 *
 * <p>Pricing starts at the last checkpoint before the first change, and gives up once the cost passes a limit. One
 * thread at a time may use an editor.
 */
public final class ScheduleEditor {
    /** Checkpoints lie this many list positions apart. */
    private static final int STRIDE = 16;

    private final Instance instance;
    private final Floor floor;
    private final int count;
    private final int checkpoints;

    private final int[] order;
    private final int[] positions;
    private final int[] choices;
    private final int[] keptOrder;
    private final int[] keptChoices;
    private int firstChange;
    private int lastChange;

    // What the kept schedule and the priced change give: when each operation lets the next of its job start, and at
    // each checkpoint the floor's state and the totals. The second half of the states and totals is the change's.
    private final int[] keptReady;
    private final int[] pricedReady;
    private final int[][] states;
    private final Totals totals;
    private double cost;

    public ScheduleEditor(Schedule start, Objective objective) {
        instance = start.instance;
        floor = new Floor(instance);
        count = instance.operationCount();
        checkpoints = count / STRIDE + 1;
        order = start.order.clone();
        choices = start.choices.clone();
        keptOrder = order.clone();
        keptChoices = choices.clone();
        positions = new int[count];
        keptReady = new int[count];
        pricedReady = new int[count];
        states = new int[2 * checkpoints][floor.state.length];
        states[0] = floor.state.clone();
        totals = new Totals(instance, objective, 2 * checkpoints + 1);
        retimeAll();
    }

    /** The cost of the schedule as last kept. */
    public double cost() {
        return cost;
    }

    /** The schedule as last kept. */
    public Schedule schedule() {
        return new Schedule(instance, keptOrder.clone(), keptChoices.clone());
    }

    public int positionOf(int operation) {
        return positions[operation];
    }

    public int machineOf(int operation) {
        return optionOf(operation).machine();
    }

    /** The nearest operation on a machine after (direction 1) or before (−1) a list position; −1 if there is none. */
    public int neighbourOn(int machine, int position, int direction) {
        for (int p = position + direction; p >= 0 && p < count; p += direction) {
            if (machineOf(order[p]) == machine) {
                return order[p];
            }
        }
        return -1;
    }

    /** Puts an operation on a machine, if it can run there; returns whether it can. */
    public boolean assign(int operation, int machine) {
        Option[] options = instance.options[operation];
        for (int choice = 0; choice < options.length; choice++) {
            if (options[choice].machine() == machine) {
                choices[operation] = choice;
                changed(positions[operation], positions[operation]);
                return true;
            }
        }
        return false;
    }

    /** Moves an operation just past the one at a list position, with those of its own job that lie between. */
    public void move(int operation, int target) {
        int from = positions[operation];
        int direction = target > from ? 1 : -1;
        int job = instance.jobOf[operation];
        int write = from;
        for (int read = from; read != target + direction; read += direction) {
            if (instance.jobOf[order[read]] != job) {
                place(order[read], write);
                write += direction;
            }
        }
        for (int own = operation; write != target + direction; write += direction, own += direction) {
            place(own, write);
        }
        changed(Math.min(from, target), Math.max(from, target));
    }

    /** The cost with the moves made since the last keep or undo, or infinity if that is above the limit. */
    public double price(double limit) {
        int running = 2 * checkpoints;
        int first = Math.min(firstChange, count) / STRIDE;
        int start = first * STRIDE;
        System.arraycopy(states[first], 0, floor.state, 0, floor.state.length);
        totals.copy(first, running);
        for (int checkpoint = first; checkpoint < checkpoints; checkpoint++) {
            System.arraycopy(floor.state, 0, states[checkpoints + checkpoint], 0, floor.state.length);
            totals.copy(running, checkpoints + checkpoint);
            for (int p = checkpoint * STRIDE; p < Math.min(count, (checkpoint + 1) * STRIDE); p++) {
                time(order[p], start, running);
            }
            if (totals.cost(running) > limit) {
                return Double.POSITIVE_INFINITY;
            }
        }
        return totals.cost(running);
    }

    /** Keeps the moves. They must have been priced, within the limit. */
    public void keep() {
        int first = Math.min(firstChange, count) / STRIDE;
        for (int checkpoint = first; checkpoint < checkpoints; checkpoint++) {
            int[] spare = states[checkpoint];
            states[checkpoint] = states[checkpoints + checkpoint];
            states[checkpoints + checkpoint] = spare;
            totals.copy(checkpoints + checkpoint, checkpoint);
        }
        for (int p = first * STRIDE; p < count; p++) {
            int operation = order[p];
            keptOrder[p] = operation;
            keptChoices[operation] = choices[operation];
            keptReady[operation] = pricedReady[operation];
        }
        cost = totals.cost(2 * checkpoints);
        forgetChanges();
    }

    public void undo() {
        for (int p = firstChange; p <= lastChange; p++) {
            place(keptOrder[p], p);
            choices[keptOrder[p]] = keptChoices[keptOrder[p]];
        }
        forgetChanges();
    }

    /**
     * Lists the same schedule in order of time. Neighbours in the list are then neighbours on the floor, and a short
     * move is a small change.
     */
    public void sortByTime() {
        undo();
        System.arraycopy(states[0], 0, floor.state, 0, floor.state.length);
        long[] keys = new long[count];
        for (int p = 0; p < count; p++) {
            keys[p] = (long) floor.run(optionOf(order[p]), readyFor(order[p], count)) << Integer.SIZE | p;
        }
        Arrays.sort(keys);
        Arrays.setAll(order, p -> keptOrder[(int) keys[p]]);
        retimeAll();
    }

    private void retimeAll() {
        for (int p = 0; p < count; p++) {
            positions[order[p]] = p;
        }
        firstChange = 0;
        price(Double.POSITIVE_INFINITY);
        keep();
    }

    private void time(int operation, int start, int slot) {
        Option option = optionOf(operation);
        totals.addSetup(slot, floor.setup(option));
        int end = floor.run(option, readyFor(operation, start));
        pricedReady[operation] = Floor.readyAfter(option, end);
        if (instance.isLast(operation)) {
            totals.addJob(slot, instance.jobs[instance.jobOf[operation]], end);
        }
    }

    /** When an operation may start, if the list is retimed from {@code start} on. */
    private int readyFor(int operation, int start) {
        int job = instance.jobOf[operation];
        if (operation == instance.firstOperation[job]) {
            return instance.jobs[job].ready();
        }
        return (positions[operation - 1] < start ? keptReady : pricedReady)[operation - 1];
    }

    private Option optionOf(int operation) {
        return instance.options[operation][choices[operation]];
    }

    private void place(int operation, int position) {
        order[position] = operation;
        positions[operation] = position;
    }

    private void changed(int from, int to) {
        firstChange = Math.min(firstChange, from);
        lastChange = Math.max(lastChange, to);
    }

    private void forgetChanges() {
        firstChange = Integer.MAX_VALUE;
        lastChange = -1;
    }
}
