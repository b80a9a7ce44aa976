package io.flowdispatch.store;

import io.flowdispatch.format.DispatchJson;
import io.flowdispatch.planning.Plan;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;

/** A version of the plan. It never changes. */
@Entity
@Table(name = "plan")
class StoredPlan {
    @Id
    long version;

    @Enumerated(EnumType.STRING)
    Trigger trigger;

    Instant plannedAt;
    String document;

    StoredPlan() {}

    StoredPlan(Plan plan, Trigger trigger) {
        version = plan.version();
        this.trigger = trigger;
        plannedAt = plan.plannedAt().toInstant();
        document = DispatchJson.write(plan);
    }
}
