package io.flowdispatch.plant;

/** A stretch of time in epoch seconds, from its start up to but not including its end. */
public record Span(long start, long end) {}
