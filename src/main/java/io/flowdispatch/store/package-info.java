/** The service's only state, in PostgreSQL: the plant's rows, the inbox, requests for runs, plans and the outbox. */
@NullMarked
package io.flowdispatch.store;

import org.jspecify.annotations.NullMarked;
