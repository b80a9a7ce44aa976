/** From a plant to a checked dispatch list. Every way of asking for a plan ends in {@link Planner#plan}. */
@NullMarked
package io.flowdispatch.planning;

import org.jspecify.annotations.NullMarked;
