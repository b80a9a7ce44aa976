/**
 * The flowshop problem and how to time it. Time is a whole number of ticks from zero, which is now; for a plant a
 * tick is a second.
 */
@NullMarked
package io.flowdispatch.flowshop;

import org.jspecify.annotations.NullMarked;
