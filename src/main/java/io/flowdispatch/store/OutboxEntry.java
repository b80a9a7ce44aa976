package io.flowdispatch.store;

import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Table;

/** A plan that a sink has yet to take. */
@Entity
@Table(name = "outbox")
class OutboxEntry {
    @Embeddable
    record Key(String sink, long version) {}

    @EmbeddedId
    Key key;

    OutboxEntry() {}

    OutboxEntry(String sink, long version) {
        key = new Key(sink, version);
    }
}
