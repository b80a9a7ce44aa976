package io.flowdispatch.service;

import static java.util.Objects.requireNonNull;

import io.flowdispatch.plant.Times;
import io.flowdispatch.store.Database;
import io.flowdispatch.store.EmbeddedDatabase;
import io.flowdispatch.store.Login;
import io.flowdispatch.store.PlanStore;
import io.flowdispatch.store.PlantStore;
import java.time.Clock;
import java.time.OffsetDateTime;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The service: its parts, started in order and stopped in reverse. */
public final class Service implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);

    /** What a started service is made of. */
    record Parts(Config config, PlanStore plans, Outbox outbox, Triggers triggers, Routes routes) {}

    /** Prepares a database that has just been opened, and may amend the settings. */
    interface Preparation {
        Config prepare(Config config, Login login, Database database);
    }

    private final Config given;
    private final Clock clock;
    private final Preparation preparation;
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private volatile @Nullable Parts parts;

    /**
     * Checks the settings, and starts nothing yet.
     *
     * @throws BadInput with every setting that is wrong
     */
    public Service(Settings settings, Clock clock) {
        this(new Config(settings), clock, (config, unusedLogin, unusedDatabase) -> config);
    }

    Service(Config config, Clock clock, Preparation preparation) {
        given = config;
        this.clock = clock;
        this.preparation = preparation;
    }

    /**
     * Returns once the service is ready. If it fails, all that it had started is stopped.
     *
     * @throws Unavailable if the port or the database cannot be had
     * @throws BadInput if a route is wrong
     */
    public synchronized void start() {
        try {
            HttpServer.requireFreePort(given);
            Login login = given.database != null
                    ? given.database
                    : open(EmbeddedDatabase.start(given.dataFolder.resolve("postgres")))
                            .login();
            Database database = open(Database.open(login));
            parts = wire(preparation.prepare(given, login, database), database);
        } finally {
            if (parts == null) {
                close();
            }
        }
        LOG.info(
                "Ready at {}. {}",
                url(),
                given.nightly.isDisabled()
                        ? "The nightly run is off."
                        : "The next nightly run is at "
                                + Times.format(
                                        OffsetDateTime.ofInstant(given.nightly.after(clock.instant()), given.zone))
                                + ".");
    }

    /** Where the started service listens. */
    public String url() {
        return "http://" + (given.host.contains(":") ? "[" + given.host + "]" : given.host) + ":"
                + parts().routes().port();
    }

    Parts parts() {
        return requireNonNull(parts, "The service is not running.");
    }

    boolean isRunning() {
        return parts != null;
    }

    @Override
    public synchronized void close() {
        parts = null;
        while (!opened.isEmpty()) {
            try {
                opened.pop().close();
            } catch (Exception e) {
                LOG.warn("A part of the service did not stop cleanly", e);
            }
        }
    }

    private Parts wire(Config config, Database database) {
        PlanStore plans = new PlanStore(database);
        Intake intake = new Intake(new PlantStore(database), config);
        Metrics metrics = open(new Metrics(plans));
        Outbox outbox = new Outbox(plans, metrics);
        Runs runs = new Runs(config, clock, intake, plans, outbox, metrics);
        Routes routes = open(new Routes(config, outbox, this::isRunning));
        Triggers triggers = open(new Triggers(database, config, clock, trigger -> runs.run(trigger, routes)));
        routes.bind(runs.processors());
        routes.bind(Sinks.processors(config));
        routes.bind(new Api(intake, plans, triggers, metrics, database::answers).processors());
        routes.start();
        triggers.start();
        return new Parts(config, plans, outbox, triggers, routes);
    }

    private <T extends AutoCloseable> T open(T part) {
        opened.push(part);
        return part;
    }
}
