/** The command line. Results go to stdout; progress, notices and errors to stderr. */
@NullMarked
package io.flowdispatch.cli;

import org.jspecify.annotations.NullMarked;
