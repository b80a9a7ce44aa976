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
    private static final Map<String, Consumer<Data>> ALL = new TreeMap<>(Map.of(
            "osman-potts", unused -> OsmanPottsTables.run(),
            "krone-steiglitz", KroneSteiglitzTable::run,
            "hirakawa-ishigaki", Fronts::reproduce,
            "fronts", Fronts::auto,
            "ant-colony", AntColonyTable::run,
            "rivals", data -> Rivals.run(data, plants(), time()),
            "kernels", unused -> Kernels.run(plants(), time()),
            "saravanan", unused -> SaravananTables.run(),
            "saravanan-parameters", unused -> SaravananTables.chooseParameters()));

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

    private static Path plants() {
        return Path.of(System.getProperty("plants", "plants"));
    }

    private static Duration time() {
        return Durations.parse(System.getProperty("time", "10s"));
    }
}
