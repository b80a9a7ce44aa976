/** Plant tables, dispatch lists and benchmark instances as files and documents. */
@NullMarked
package io.flowdispatch.format;

import org.jspecify.annotations.NullMarked;
