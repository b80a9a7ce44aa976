package io.flowdispatch.planning;

/** An order that is left out of a plan, with the cause and its mend. */
public record Unplanned(String orderId, String product, String cause) {}
