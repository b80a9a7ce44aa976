/** A plant's tables, from rows of text to checked values, and the rules that give them meaning. */
@NullMarked
package io.flowdispatch.plant;

import org.jspecify.annotations.NullMarked;
