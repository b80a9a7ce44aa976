/** The service's only state, in PostgreSQL: the plant's tables, plans, the outbox and requests for runs. */
@NullMarked
package io.flowdispatch.store;

import org.jspecify.annotations.NullMarked;
