/** The one way in: events, tables and pulls are checked, merged by their age, and stored with the requests they call for. */
@NullMarked
package io.flowdispatch.intake;

import org.jspecify.annotations.NullMarked;
