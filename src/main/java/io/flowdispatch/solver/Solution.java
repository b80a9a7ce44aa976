package io.flowdispatch.solver;

import io.flowdispatch.flowshop.Schedule;

/** The best schedule found, its value under the objective, and a value that no schedule can go below. */
public record Solution(Schedule schedule, double value, double lowerBound) {}
