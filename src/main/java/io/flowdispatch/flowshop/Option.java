package io.flowdispatch.flowshop;

/**
 * One way to do an operation.
 *
 * @param machine an index into the instance's machines
 * @param run ticks of working time
 * @param transfer ticks of clock time before the job's next operation may start
 */
public record Option(int machine, int run, Setup setup, int transfer) {
    public Option {
        Instance.requireTicks("run", run);
        Instance.requireTicks("setup and run", (long) setup.longest + run);
        Instance.requireTicks("transfer", transfer);
    }
}
