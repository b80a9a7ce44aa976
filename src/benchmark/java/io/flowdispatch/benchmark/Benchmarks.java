package io.flowdispatch.benchmark;

import io.flowdispatch.format.Durations;
import io.flowdispatch.solver.AntColonyTable;
import io.flowdispatch.solver.KroneSteiglitzTable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Runs one benchmark, which prints its tables as Markdown. */
public final class Benchmarks {
    private static final Map<String, Consumer<Data>> ALL = new TreeMap<>(Map.ofEntries(
            benchmark("panel", Launches::panel),
            benchmark("plants", unused -> Launches.plants(plants())),
            benchmark("osman-potts", unused -> OsmanPottsTables.run()),
            benchmark("krone-steiglitz", KroneSteiglitzTable::run),
            benchmark("hirakawa-ishigaki", Fronts::reproduce),
            benchmark("fronts", Fronts::auto),
            benchmark("ant-colony", AntColonyTable::run),
            benchmark("rivals", data -> Rivals.run(data, plants(), time())),
            benchmark("kernels", unused -> Kernels.run(plants(), time())),
            benchmark("saravanan", unused -> SaravananTables.run()),
            benchmark("saravanan-parameters", unused -> SaravananTables.chooseParameters())));

    private Benchmarks() {}

    /** Takes the benchmark's name and the data folder, and the system properties {@code plants} and {@code time}. */
    public static void main(String[] arguments) {
        Consumer<Data> benchmark = ALL.get(arguments[0]);
        if (benchmark == null) {
            System.err.println("Choose a benchmark with -Dbenchmark=NAME: " + String.join(", ", ALL.keySet()));
            System.exit(2);
        } else {
            benchmark.accept(new Data(Path.of(arguments[1])));
        }
    }

    private static Map.Entry<String, Consumer<Data>> benchmark(String name, Consumer<Data> run) {
        return Map.entry(name, run);
    }

    private static Path plants() {
        return Path.of(System.getProperty("plants", "plants"));
    }

    private static Duration time() {
        return Durations.parse(System.getProperty("time", "10s"));
    }
}
