package io.flowdispatch.service;

import io.flowdispatch.format.Json;
import io.flowdispatch.planning.Baseline;
import io.flowdispatch.planning.Freeze;
import io.flowdispatch.planning.Plan;
import io.flowdispatch.planning.Planner;
import io.flowdispatch.plant.BadInput;
import io.flowdispatch.plant.Problem;
import io.flowdispatch.plant.Sheet;
import io.flowdispatch.store.PlanStore;
import io.flowdispatch.store.Trigger;
import io.flowdispatch.store.Unavailable;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The steps of the nightly run and of a replan, as the routes in {@code routes/plan} call them. */
final class Runs {
    private static final Logger LOG = LoggerFactory.getLogger(Runs.class);
    private static final String TRIGGER = "flowdispatch.trigger";
    private static final int MOST_PROBLEMS_SHOWN = 20;

    private record Pull(List<Sheet> sheets) {}

    private record Draft(Plan plan, long revision) {}

    private final Config config;
    private final Clock clock;
    private final Intake intake;
    private final PlanStore plans;
    private final Outbox outbox;
    private final Metrics metrics;

    Runs(Config config, Clock clock, Intake intake, PlanStore plans, Outbox outbox, Metrics metrics) {
        this.plans = plans;
        this.config = config;
        this.clock = clock;
        this.intake = intake;
        this.outbox = outbox;
        this.metrics = metrics;
    }

    Map<String, Processor> processors() {

        return Map.of(
                "queryPlantDatabase", this::query,
                "storePull", this::storePull,
                "keepLastGoodData", this::keepLastGoodData,
                "solve", this::solve,
                "storePlan", this::storePlan);
    }

    /**
     * Sends a run down its route. If it fails, the last plan stays.
     *
     * @throws RuntimeException if it is worth trying again: the database was away, or the service is stopping
     */
    void run(Trigger trigger, Routes routes) {
        Exception failure = routes.send("direct:" + trigger.label(), exchange -> exchange.setProperty(TRIGGER, trigger))
                .getException();
        if (failure == null) {
            return;
        }
        if (Thread.interrupted()
                || failure instanceof CancellationException
                || failure instanceof InterruptedException) {
            LOG.info("The {} run was stopped, and is repeated at the next start", trigger.label());
            throw new CancellationException();
        }
        metrics.countRun(trigger, "failed");
        if (failure instanceof Unavailable unavailable) {
            LOG.warn("The {} run failed and will be tried again. {}", trigger.label(), failure.getMessage());
            throw unavailable;
        }
        if (failure instanceof BadInput) {
            LOG.error("The {} run made no plan. {}", trigger.label(), describe(failure));
        } else {
            LOG.error("The {} run failed, and the last plan stays", trigger.label(), failure);
        }
    }

    private void query(Exchange exchange) {
        try {
            exchange.getMessage().setBody(new Pull(new PlantDatabase(config).pull()));
        } catch (Unavailable e) {
            LOG.warn("{}", e.getMessage());
            throw e;
        }
    }

    private void storePull(Exchange exchange) {
        List<Sheet> sheets = exchange.getMessage().getBody(Pull.class).sheets();
        intake.pull(sheets).notices().forEach(notice -> LOG.warn("{}", notice));
        metrics.countPull("stored");
        LOG.info(
                "Pulled {}",
                sheets.stream()
                        .map(sheet -> sheet.table().label() + " " + sheet.rows().size())
                        .collect(Collectors.joining(", ")));
    }

    private void keepLastGoodData(Exchange exchange) {
        Exception cause = exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Exception.class);
        metrics.countPull(cause instanceof BadInput ? "refused" : "failed");
        if (cause instanceof BadInput bad) {
            bad.problems().forEach(problem -> LOG.error("Pull refused: {}", problem));
        } else {
            LOG.error("The pull failed, and is not tried again until the next nightly run");
        }
        intake.pullFailed(describe(cause));
    }

    private void solve(Exchange exchange) {
        Trigger trigger = exchange.getProperty(TRIGGER, Trigger.class);
        Intake.Current current = intake.current()
                .orElseThrow(() -> new BadInput(
                        "Plant",
                        "No tables are stored. "
                                + (config.isSet("source.url") ? "Mend the pull" : "Set source.url and its queries")
                                + ", or PUT /api/v1/plant."));
        Planner planner = planner(trigger);
        if (trigger == Trigger.NIGHTLY) {
            LOG.info(
                    "Solving for up to {} s",
                    Json.measure(planner.solving().budget().time().toMillis() / 1000.0));
        }
        Plan plan = metrics.timeSolve(trigger, () -> planner.plan(current.plant(), clock.instant()));
        exchange.getMessage()
                .setBody(new Draft(
                        plan.withNotices(intake.staleWarning().stream().toList()), current.revision()));
    }

    /** A replan keeps the start of the last plan. The nightly run starts afresh. */
    private Planner planner(Trigger trigger) {
        Optional<Plan> previous = trigger == Trigger.REPLAN ? plans.latest() : Optional.empty();
        return config.planner(trigger)
                .from(
                        previous.map(plan -> Freeze.of(plan, config.freeze)).orElse(Freeze.NONE),
                        previous.map(plan -> Baseline.of(plan, true)).orElse(Baseline.NONE));
    }

    private void storePlan(Exchange exchange) {
        Trigger trigger = exchange.getProperty(TRIGGER, Trigger.class);
        Draft draft = exchange.getMessage().getBody(Draft.class);
        Optional<Plan> stored = outbox.add(draft.plan(), trigger, draft.revision());
        metrics.countRun(trigger, stored.isPresent() ? "stored" : "superseded");
        stored.ifPresentOrElse(
                plan -> LOG.info(
                        "Stored version {} of the plan ({}): {} operations, {} orders unplanned",
                        plan.version(),
                        trigger.label(),
                        plan.operations().size(),
                        plan.unplanned().size()),
                () -> LOG.info("Dropped the {} plan, as one from newer data was stored meanwhile", trigger.label()));
    }

    private static String describe(Exception failure) {
        if (!(failure instanceof BadInput bad)) {
            return Unavailable.reason(failure);
        }
        int more = bad.problems().size() - MOST_PROBLEMS_SHOWN;
        return bad.problems().stream()
                        .limit(MOST_PROBLEMS_SHOWN)
                        .map(Problem::toString)
                        .collect(Collectors.joining(" "))
                + (more > 0 ? " The log has " + more + " more." : "");
    }
}
