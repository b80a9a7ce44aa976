package io.flowdispatch.store;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.LockModeType;

/** The one row whose lock orders all writes. */
@Entity
class PlantState {
    @Id
    int id;

    long revision;
    long plannedRevision;
    long planVersion;
    String pullProblem;

    static PlantState find(EntityManager entities, LockModeType lock) {
        return entities.createQuery("from PlantState", PlantState.class)
                .setLockMode(lock)
                .getSingleResult();
    }
}
