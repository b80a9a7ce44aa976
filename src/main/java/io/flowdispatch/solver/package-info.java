/** Search algorithms. They ask evaluators what a change costs and never see a calendar. */
@NullMarked
package io.flowdispatch.solver;

import org.jspecify.annotations.NullMarked;
