package io.flowdispatch.flowshop;

/**
 * A machine as the solver sees it.
 *
 * @param free the clock time at which it can take new work
 * @param family what it is set up for at that time
 */
public record Resource(Calendar calendar, int free, int family) {
    /** Always works, is free now, and is set up for nothing. */
    public static final Resource IDLE = new Resource(Calendar.ALWAYS, 0, Setup.NO_FAMILY);

    public Resource {
        Instance.requireTicks("free", free);
    }
}
