package io.flowdispatch.flowshop;

/** The state of every machine while operations are appended to their queues, each as early as it can run. */
final class Floor {
    // The state is three rows of a value a machine.
    /** The work on the machine's calendar at which it is free. */
    static final int FREE = 0;
    /** The family it ran last. */
    static final int FAMILY = 1;
    /** The end of its last operation that took no time. Work cannot tell that, as it may lie between shifts. */
    static final int INSTANT = 2;

    final int[] state;
    private final Instance instance;
    private final int machines;

    Floor(Instance instance) {
        this.instance = instance;
        machines = instance.machineCount();
        state = new int[3 * machines];
        for (int machine = 0; machine < machines; machine++) {
            Resource resource = instance.machines[machine];
            state[row(FREE, machine)] = resource.calendar().workAt(resource.free());
            state[row(FAMILY, machine)] = resource.family();
            state[row(INSTANT, machine)] = resource.free();
        }
    }

    int row(int kind, int machine) {
        return kind * machines + machine;
    }

    int setup(Option option) {
        return option.setup().after(state[row(FAMILY, option.machine())]);
    }

    /** The choice that ends an operation soonest; the first of equals. */
    int soonest(Option[] options, int ready) {
        int best = 0;
        if (options.length > 1) {
            int bestEnd = Integer.MAX_VALUE;
            for (int choice = 0; choice < options.length; choice++) {
                int end = end(options[choice], ready, workAtEnd(options[choice], ready));
                if (end < bestEnd) {
                    bestEnd = end;
                    best = choice;
                }
            }
        }
        return best;
    }

    /** Appends an operation to its machine's queue and returns its end. */
    int run(Option option, int ready) {
        int work = workAtEnd(option, ready);
        int end = end(option, ready, work);
        state[row(FREE, option.machine())] = work;
        state[row(FAMILY, option.machine())] = option.setup().family;
        if (option.run() == 0) {
            state[row(INSTANT, option.machine())] = end;
        }
        return end;
    }

    /** work at end = max(free + setup, work at ready) + run. The setup does not wait for the job. */
    int workAtEnd(Option option, int ready) {
        Calendar calendar = calendar(option);
        int start = Math.max(state[row(FREE, option.machine())] + setup(option), calendar.workAt(ready));
        return Math.min(start + option.run(), calendar.workLimit);
    }

    int end(Option option, int ready, int workAtEnd) {
        int end = calendar(option).endOf(workAtEnd);
        return option.run() > 0 ? end : Math.max(end, Math.max(ready, state[row(INSTANT, option.machine())]));
    }

    Calendar calendar(Option option) {
        return instance.machines[option.machine()].calendar();
    }

    static int readyAfter(Option option, int end) {
        return Math.min(end + option.transfer(), Instance.END_OF_TIME);
    }
}
