package io.flowdispatch.benchmark;

import io.flowdispatch.solver.AntColonyTable;
import io.flowdispatch.solver.KroneSteiglitzTable;
import java.nio.file.Path;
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
            "saravanan", unused -> SaravananTables.run(),
            "saravanan-parameters", unused -> SaravananTables.chooseParameters()));

    private Benchmarks() {}

    /** Takes the benchmark's name and the data folder. */
    public static void main(String[] arguments) {
        Consumer<Data> benchmark = ALL.get(arguments[0]);
        if (benchmark == null) {
            System.err.println("Choose a benchmark with -Dbenchmark=NAME: " + String.join(", ", ALL.keySet()));
            System.exit(2);
        } else {
            benchmark.accept(new Data(Path.of(arguments[1])));
        }
    }
}
