package io.flowdispatch.store;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.time.Instant;

/** A message that could not be used. */
@Entity
class DeadLetter {
    @Id
    long id;

    Instant receivedAt;
    String channel;
    String name;
    byte[] body;
    String cause;
}
