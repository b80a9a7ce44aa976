package io.flowdispatch.service;

import static java.util.Objects.requireNonNull;

import io.flowdispatch.flowshop.Kernel;
import io.flowdispatch.flowshop.Objective;
import io.flowdispatch.format.Durations;
import io.flowdispatch.format.Text;
import io.flowdispatch.planning.Baseline;
import io.flowdispatch.planning.Freeze;
import io.flowdispatch.planning.Planner;
import io.flowdispatch.plant.BadInput;
import io.flowdispatch.plant.Problem;
import io.flowdispatch.plant.Spelling;
import io.flowdispatch.plant.Table;
import io.flowdispatch.plant.Times;
import io.flowdispatch.solver.Budget;
import io.flowdispatch.solver.SolverChoice;
import io.flowdispatch.solver.Solving;
import io.flowdispatch.store.Login;
import io.flowdispatch.store.Trigger;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings as checked values. */
final class Config {
    final Settings settings;
    final String host;
    final int port;
    final String token;
    final Path dataFolder;
    final Path dropFolder;
    final List<Path> routeFiles;
    /** Null for the embedded one. */
    final @Nullable Login database;

    final ZoneId zone;
    final NightlySchedule nightly;
    final Duration debounce;
    final Duration freeze;
    final Login source;
    final Map<Table, String> queries = new EnumMap<>(Table.class);
    final Duration sourceTimeout;
    final Set<Table> mayBeEmpty;
    final Login sink;
    final String clear;
    final InsertStatement insert;

    private final Map<Trigger, Planner> planners = new EnumMap<>(Trigger.class);
    private final Map<String, String> defaults = Settings.defaults();
    private final Set<Problem> errors = new LinkedHashSet<>();

    /**
     * Checks the settings.
     *
     * @throws BadInput with every setting that is unknown or wrong
     */
    Config(Settings settings) {
        this.settings = settings;
        token = settings.get("http.token");
        host = read("http.host", this::host);
        port = read("http.port", text -> wholeNumber(text, 0, 65_535));
        dataFolder = folder("data.dir", settings.home().resolve("data"));
        dropFolder = folder("publish.folder", dataFolder.resolve("dispatch"));
        routeFiles = routeFiles(folder("routes.dir", settings.home().resolve("routes")));
        database = read("database.url", JdbcUrls::postgres).isEmpty() ? null : login("database");
        zone = read("plant.zone", text -> text.isEmpty() ? ZoneId.systemDefault() : Times.zone(text));
        nightly = read("nightly.cron", text -> new NightlySchedule(text, zone));
        debounce = read("replan.debounce", Durations::parse);
        Solving common = new Solving(
                read("plan.objective", Objective::parse),
                read("plan.solver", SolverChoice::parse),
                Budget.of(Duration.ZERO),
                read(
                        "plan.threads",
                        text -> text.isEmpty()
                                ? Runtime.getRuntime().availableProcessors()
                                : wholeNumber(text, 1, 1024)),
                1,
                Kernel.best());
        for (Trigger trigger : Trigger.values()) {
            planners.put(trigger, planner(trigger.label(), common));
        }
        freeze = read("replan.freeze", Durations::parse);
        read("source.url", JdbcUrls::any);
        source = login("source");
        for (Table table : Table.values()) {
            if (isSet("source.query." + table.label())) {
                queries.put(table, settings.get("source.query." + table.label()));
            }
        }
        sourceTimeout = read("source.timeout", Durations::parse);
        read("source.retries", text -> wholeNumber(text, 0, 1000));
        mayBeEmpty = read("source.may-be-empty", Config::tables);
        read("publish.table.url", JdbcUrls::any);
        UnaryOperator<String> orSource =
                key -> settings.get((isSet("publish.table." + key) ? "publish.table." : "source.") + key);
        sink = new Login(orSource.apply("url"), orSource.apply("user"), orSource.apply("password"));
        clear = settings.get("publish.table.clear");
        insert = read("publish.table.insert", InsertStatement::parse);
        checkTogether();
        checkNames();
        if (!errors.isEmpty()) {
            throw new BadInput(List.copyOf(errors));
        }
    }

    Planner planner(Trigger trigger) {
        return requireNonNull(planners.get(trigger));
    }

    boolean isSet(String key) {
        return !settings.get(key).isEmpty();
    }

    /** The most specific choice wins: for this kind of run on a line, for the line, for this kind of run, for all. */
    private Planner planner(String run, Solving common) {
        Map<String, SolverChoice> byLine = new HashMap<>();
        for (String prefix : List.of("plan.solver.", run + ".solver.")) {
            for (String key : settings.values().keySet()) {
                if (key.startsWith(prefix) && isSet(key)) {
                    byLine.put(key.substring(prefix.length()), solver(key, common));
                }
            }
        }
        Solving solving =
                common.withSolver(solver(run + ".solver", common)).withTime(read(run + ".budget", Durations::parse));
        return new Planner(solving, byLine, Freeze.NONE, Baseline.NONE, (unusedLine, unusedValue) -> {});
    }

    private SolverChoice solver(String key, Solving common) {
        return read(key, text -> text.isEmpty() ? common.solver() : SolverChoice.parse(text));
    }

    private void checkTogether() {
        if (isSet("source.url") == queries.isEmpty()) {
            error("source.url", "It and the queries need each other. Set it and source.query.orders, or neither.");
        }
        if (isSet("publish.table.insert") && sink.url().isEmpty()) {
            error("publish.table.insert", "There is no database to run it in. Set source.url or publish.table.url.");
        }
        if (isSet("publish.table.insert") != isSet("publish.table.clear")) {
            error(
                    "publish.table.clear",
                    "It and publish.table.insert need each other. Set both or neither. To keep"
                            + " old versions, clear only the rows that a repeated delivery would double.");
        }
    }

    /** A route of the user's own may bring settings of its own, by naming them as {@code {{key}}}. */
    private void checkNames() {
        String routes = routeFiles.stream().map(Text::read).collect(Collectors.joining("\n"));
        for (String key : new TreeSet<>(settings.values().keySet())) {
            if (!defaults.containsKey(key)
                    && !key.matches("(plan|nightly|replan)\\.solver\\..+")
                    && !Pattern.compile("[{:?]" + Pattern.quote(key) + "[}:]")
                            .matcher(routes)
                            .find()) {
                error(
                        key,
                        "There is no such setting; config/flowdispatch.properties lists them."
                                + Spelling.hint(key, defaults.keySet()));
            }
        }
    }

    /** A wrong value is recorded and gives the default, so that all errors are found. */
    private <T> T read(String key, Function<String, T> parser) {
        try {
            return parser.apply(settings.get(key));
        } catch (IllegalArgumentException e) {
            error(key, String.valueOf(e.getMessage()));
            return parser.apply(defaults.getOrDefault(key, ""));
        }
    }

    private void error(String key, String message) {
        errors.add(Problem.of("Setting " + key, message));
    }

    private Login login(String prefix) {
        return new Login(
                settings.get(prefix + ".url"), settings.get(prefix + ".user"), settings.get(prefix + ".password"));
    }

    private Path folder(String key, Path ifBlank) {
        return read(
                key,
                text -> text.isEmpty()
                        ? ifBlank
                        : Path.of(text).toAbsolutePath().normalize());
    }

    private List<Path> routeFiles(Path folder) {
        try (Stream<Path> files = Files.walk(folder, java.nio.file.FileVisitOption.FOLLOW_LINKS)) {
            List<Path> found = files.filter(file -> file.toString().matches(".*\\.ya?ml"))
                    .sorted()
                    .toList();
            if (found.isEmpty()) {
                error("routes.dir", folder + " holds no YAML routes. Name a copy of the routes folder.");
            }
            return found;
        } catch (IOException e) {
            error("routes.dir", folder + " is not a folder that can be read. Name a copy of the routes folder.");
            return List.of();
        }
    }

    private String host(String text) {
        try {
            if (!InetAddress.getByName(text).isLoopbackAddress() && token.isEmpty()) {
                throw new IllegalArgumentException(Problem.quote(text)
                        + " would let anyone on the network replace the plant. Set http.token too.");
            }
            return text.isEmpty() ? "127.0.0.1" : text;
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException(
                    Problem.quote(text) + " is not a host. Write an address such as 127.0.0.1.", e);
        }
    }

    private static int wholeNumber(String text, int least, int most) {
        if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < least || Integer.parseInt(text) > most) {
            throw new IllegalArgumentException(
                    Problem.quote(text) + " will not do. Write a whole number from " + least + " to " + most + ".");
        }
        return Integer.parseInt(text);
    }

    private static Set<Table> tables(String names) {
        return Arrays.stream(names.split(","))
                .filter(name -> !name.isBlank())
                .map(name -> Table.named(name)
                        .orElseThrow(() -> new IllegalArgumentException(Problem.quote(name)
                                + " is not a table. Choose from " + String.join(", ", Table.labels()) + ".")))
                .collect(Collectors.toSet());
    }
}
