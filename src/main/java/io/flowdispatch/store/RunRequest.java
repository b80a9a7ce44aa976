package io.flowdispatch.store;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.LockModeType;

/** How many runs of one kind were asked for, and how many of those requests have been served. */
@Entity
class RunRequest {
    @Id
    @Enumerated(EnumType.STRING)
    Trigger trigger;

    long requested;
    long served;

    static RunRequest lock(EntityManager entities, Trigger trigger) {
        return find(entities, trigger, LockModeType.PESSIMISTIC_WRITE);
    }

    static RunRequest find(EntityManager entities, Trigger trigger, LockModeType lock) {
        return entities.createQuery("from RunRequest where trigger = :trigger", RunRequest.class)
                .setParameter("trigger", trigger)
                .setLockMode(lock)
                .getSingleResult();
    }
}
