package io.flowdispatch.service;

import io.flowdispatch.format.Text;
import io.flowdispatch.planning.Plan;
import io.flowdispatch.plant.BadInput;
import io.flowdispatch.store.Database;
import io.flowdispatch.store.Login;
import io.flowdispatch.store.PlantStore;
import io.flowdispatch.store.Trigger;
import io.flowdispatch.store.Unavailable;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** The service on a made-up plant, whose ERP schema lives in the same PostgreSQL as the service's own. */
public final class Demo {
    /** The table that gets the lists. */
    public static final String TABLE = "demo_erp.work_to_list";

    private static final Duration DELIVERY_WAIT = Duration.ofSeconds(30);

    private final Service service;

    /** The settings are to be loaded with {@link #settingsFile}. */
    public Demo(Settings settings, Clock clock) {
        Map<String, String> own = new HashMap<>();
        // The real URL is known once the database has started.
        own.put("source.url", "jdbc:postgresql:demo");
        List.of("url", "user", "password").forEach(key -> own.put("publish.table." + key, ""));
        if (settings.get("data.dir").isEmpty()) {
            own.put("data.dir", settings.home().resolve("data").resolve("demo").toString());
        }
        service = new Service(
                new Config(settings.with(own)),
                clock,
                (config, login, database) -> loadPlant(config, login, database, clock));
    }

    public static Path settingsFile(Path home) {
        return home.resolve("config/demo/demo.properties");
    }

    public Service service() {
        return service;
    }

    public Path dropFolder() {
        return service.parts().config().dropFolder;
    }

    /**
     * Runs the nightly route on the started service, and waits until its plan is published.
     *
     * @throws Unavailable if it is not
     */
    public Plan runNightly() {
        Service.Parts parts = service.parts();
        long before = parts.plans().latest().map(Plan::version).orElse(0L);
        parts.triggers().request(Trigger.NIGHTLY);
        waitWhile(() -> parts.triggers().isPending(Trigger.NIGHTLY));
        long deadline = System.nanoTime() + DELIVERY_WAIT.toNanos();
        waitWhile(() -> !parts.outbox().isEmpty() && System.nanoTime() - deadline < 0);
        return parts.plans()
                .latest()
                .filter(plan -> plan.version() > before && parts.outbox().isEmpty())
                .orElseThrow(() -> new Unavailable("The demo's plan was not published. The log above says why.", null));
    }

    private void waitWhile(BooleanSupplier busy) {
        // The service's lock keeps a shutdown from closing the database in the middle of a look.
        while (true) {
            synchronized (service) {
                if (!service.isRunning()) {
                    throw new Unavailable("The demo was stopped.", null);
                }
                if (!busy.getAsBoolean()) {
                    return;
                }
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
        }
    }

    private static Config loadPlant(Config config, Login login, Database database, Clock clock) {
        try (Connection connection = login.connect();
                Statement statement = connection.createStatement();
                PreparedStatement setZone = connection.prepareStatement("select set_config('timezone', ?, true)")) {
            boolean usedByDemo = statement
                    .executeQuery("select from pg_namespace where nspname = 'demo_erp'")
                    .next();
            if (!usedByDemo && new PlantStore(database).revision() > 0) {
                throw new BadInput(
                        "Demo",
                        "Its database holds a plant that the demo would replace."
                                + " Set data.dir or database.url to one of its own.");
            }
            connection.setAutoCommit(false);
            // As hours east of UTC: PostgreSQL would read a zone such as +02:00 with the opposite sign.
            setZone.setString(
                    1,
                    String.valueOf(
                            config.zone.getRules().getOffset(clock.instant()).getTotalSeconds() / 3600.0));
            setZone.execute();
            statement.execute(Text.read(config.settings.home().resolve("config/demo/plant.sql")));
            connection.commit();
        } catch (SQLException e) {
            throw new Unavailable("The demo's plant cannot be loaded: " + Unavailable.reason(e), e);
        }
        return new Config(config.settings.with(
                Map.of("source.url", login.url(), "source.user", login.user(), "source.password", login.password())));
    }
}
