package io.flowdispatch.store;

import io.flowdispatch.format.DispatchJson;
import io.flowdispatch.planning.Plan;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The versions of the plan, and the outbox through which sinks get them. */
public final class PlanStore {
    private final Database database;
    private volatile @Nullable Plan lastRead;

    public PlanStore(Database database) {
        this.database = database;
    }

    /**
     * Stores a plan under the next version, together with an outbox row for each sink.
     *
     * @param revision that of the tables it was made from
     * @return the plan with its version; empty, and nothing is stored, if a plan from newer tables is there already
     */
    public Optional<Plan> add(Plan draft, Trigger trigger, long revision, Collection<String> sinks) {
        return database.transaction(entities -> {
            PlantState state = PlantState.find(entities, LockModeType.PESSIMISTIC_WRITE);
            if (revision < state.plannedRevision) {
                return Optional.empty();
            }
            state.plannedRevision = revision;
            Plan plan = draft.withVersion(++state.planVersion);
            entities.persist(new StoredPlan(plan, trigger));
            sinks.forEach(sink -> entities.persist(new OutboxEntry(sink, plan.version())));
            return Optional.of(plan);
        });
    }

    public Optional<Plan> latest() {
        return database.transaction(entities -> {
            long version = PlantState.find(entities, LockModeType.NONE).planVersion;
            return version == 0 ? Optional.empty() : Optional.of(read(entities, version));
        });
    }

    /**
     * Hands a sink the newest plan that waits for it; a plan is complete, so the older ones are passed over. The rows
     * stay locked meanwhile, which keeps versions in order, and stay in the outbox if the delivery throws.
     *
     * @return whether a plan was waiting
     */
    public boolean deliver(String sink, Consumer<Plan> delivery) {
        return database.transaction(entities -> {
            List<OutboxEntry> waiting = entities.createQuery(
                            "from OutboxEntry where key.sink = :sink order by key.version", OutboxEntry.class)
                    .setParameter("sink", sink)
                    .setLockMode(LockModeType.PESSIMISTIC_WRITE)
                    .getResultList();
            if (!waiting.isEmpty()) {
                delivery.accept(
                        read(entities, waiting.get(waiting.size() - 1).key.version()));
                waiting.forEach(entities::remove);
            }
            return !waiting.isEmpty();
        });
    }

    /** The number of plans that wait for a sink. */
    public long backlog(String sink) {
        return database.transaction(
                entities -> entities.createQuery("select count(*) from OutboxEntry where key.sink = :sink", Long.class)
                        .setParameter("sink", sink)
                        .getSingleResult());
    }

    private Plan read(EntityManager entities, long version) {
        Plan plan = lastRead;
        if (plan == null || plan.version() != version) {
            plan = DispatchJson.read(
                    entities.createQuery("select document from StoredPlan where version = :version", String.class)
                            .setParameter("version", version)
                            .getSingleResult());
            lastRead = plan;
        }
        return plan;
    }
}
