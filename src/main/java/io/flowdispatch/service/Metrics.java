package io.flowdispatch.service;

import static java.util.Objects.requireNonNull;

import io.flowdispatch.flowshop.Term;
import io.flowdispatch.planning.Plan;
import io.flowdispatch.store.PlanStore;
import io.flowdispatch.store.Trigger;
import io.flowdispatch.store.Unavailable;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** The service's meters. Gauges are read from the database at each scrape, so they are right after a restart. */
final class Metrics implements AutoCloseable {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final PlanStore plans;
    private final Map<String, Double> backlogs = new ConcurrentHashMap<>();
    private volatile Optional<Plan> latest = Optional.empty();

    Metrics(PlanStore plans) {
        this.plans = plans;
        // A counter that first appears at 1 shows no increase, so all start at 0.
        for (Trigger trigger : Trigger.values()) {
            List.of("stored", "superseded", "failed").forEach(outcome -> runs(trigger, outcome));
        }
        List.of("stored", "refused", "failed").forEach(this::pulls);
        planGauge("version", "The version of the newest plan", Plan::version).register(registry);
        planGauge(
                        "timestamp.seconds",
                        "When the newest plan was made",
                        plan -> plan.plannedAt().toEpochSecond())
                .register(registry);
        planGauge(
                        "unplanned.orders",
                        "Orders left out of the newest plan",
                        plan -> plan.unplanned().size())
                .register(registry);
        for (Term term : Term.values()) {
            planGauge(
                            "kpi",
                            "An objective term of the newest plan, in minutes or orders",
                            plan -> plan.kpis().getOrDefault(term, 0.0))
                    .tag("term", term.label())
                    .register(registry);
        }
    }

    void countRun(Trigger trigger, String outcome) {
        runs(trigger, outcome).increment();
    }

    void countPull(String outcome) {
        pulls(outcome).increment();
    }

    void countDelivery(String sink, String outcome) {
        deliveries(sink, outcome).increment();
    }

    Plan timeSolve(Trigger trigger, Supplier<Plan> solve) {
        return requireNonNull(Timer.builder("flowdispatch.solve")
                .description("The time to map, solve and verify a plan")
                .tag("trigger", trigger.label())
                .register(registry)
                .record(solve));
    }

    void addSink(String sink) {
        List.of("delivered", "failed").forEach(outcome -> deliveries(sink, outcome));
        backlogs.put(sink, Double.NaN);
        Gauge.builder("flowdispatch.outbox.backlog", () -> backlogs.getOrDefault(sink, Double.NaN))
                .description("Plans that a sink has yet to take")
                .tag("sink", sink)
                .register(registry);
    }

    /** Prometheus text. While the database is away, the plan's gauges keep their values and the backlogs are unknown. */
    String scrape() {
        try {
            latest = plans.latest();
            backlogs.replaceAll((sink, unused) -> (double) plans.backlog(sink));
        } catch (Unavailable e) {
            backlogs.replaceAll((unusedSink, unusedCount) -> Double.NaN);
        }
        return registry.scrape();
    }

    @Override
    public void close() {
        registry.close();
    }

    private Gauge.Builder<?> planGauge(String name, String description, ToDoubleFunction<Plan> value) {
        return Gauge.builder(
                        "flowdispatch.plan." + name,
                        () -> latest.map(value::applyAsDouble).orElse(0.0))
                .description(description);
    }

    private Counter runs(Trigger trigger, String outcome) {
        return counter("runs", "Planning runs", "trigger", trigger.label(), "outcome", outcome);
    }

    private Counter pulls(String outcome) {
        return counter("pulls", "Pulls from the plant's database", "outcome", outcome);
    }

    private Counter deliveries(String sink, String outcome) {
        return counter("deliveries", "Tries to hand a plan to a sink", "sink", sink, "outcome", outcome);
    }

    private Counter counter(String name, String description, String... tags) {
        return Counter.builder("flowdispatch." + name)
                .description(description)
                .tags(tags)
                .register(registry);
    }
}
