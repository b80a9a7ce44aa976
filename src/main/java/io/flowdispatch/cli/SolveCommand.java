package io.flowdispatch.cli;

import io.flowdispatch.flowshop.Instance;
import io.flowdispatch.flowshop.Objective;
import io.flowdispatch.flowshop.Schedule;
import io.flowdispatch.flowshop.Term;
import io.flowdispatch.format.BenchmarkFile;
import io.flowdispatch.format.Json;
import io.flowdispatch.format.Text;
import io.flowdispatch.plant.BadInput;
import io.flowdispatch.solver.Search;
import io.flowdispatch.solver.Solution;
import io.flowdispatch.solver.Solving;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "solve",
        description = {"Solve a flowshop benchmark instance.", "The default objective is makespan."})
final class SolveCommand extends Subcommand {
    @Parameters(paramLabel = "INSTANCE", description = "A file in Taillard's, OR-Library's or a related layout.")
    private Path file = Path.of("");

    @Option(names = "--json", description = "Print the result as JSON.")
    private boolean json;

    @Option(names = "--non-permutation", description = "Let machines take the jobs in different orders.")
    private boolean passing;

    @Mixin
    private SolvingOptions solvingOptions = new SolvingOptions();

    @Override
    public Integer call() {
        Solving solving = solvingOptions.toSolving(Term.MAKESPAN.label());
        Instance instance = BenchmarkFile.read(file.toString(), Text.read(file));
        requireDueDates(instance, solving.objective());
        long start = System.nanoTime();
        Solution solution;
        try (ProgressLine progress = new ProgressLine(err(), solving.budget())) {
            solution = Search.run(
                    instance, solving, passing, best -> progress.show(String.valueOf(file.getFileName()), best));
        }
        long elapsed = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
        Schedule schedule = solution.schedule();
        Map<String, Object> result = new LinkedHashMap<>();
        result.put("value", Json.measure(solution.value()));
        result.put("sequence", fromOne(schedule.sequence()));
        if (passing) {
            result.put(
                    "machine_sequences",
                    IntStream.range(0, instance.machineCount())
                            .mapToObj(machine -> fromOne(schedule.sequenceOn(machine)))
                            .toList());
        }
        result.put("lower_bound", Json.measure(solution.lowerBound()));
        result.put("elapsed_ms", elapsed);
        result.put("kernel", solving.kernel().label());
        if (json) {
            out().println(Json.write(result));
        } else {
            result.forEach((name, value) ->
                    out().printf("%-18s %s%n", name, value.toString().replace("], ", "],\n" + " ".repeat(20))));
        }
        return Main.DONE;
    }

    private void requireDueDates(Instance instance, Objective objective) {
        boolean pointless =
                Arrays.stream(Term.values()).allMatch(term -> term.needsDueDates() || objective.weight(term) == 0);
        if (pointless
                && IntStream.range(0, instance.jobCount())
                        .noneMatch(job -> instance.job(job).hasDue())) {
            throw new BadInput(
                    file.toString(),
                    "The instance has no due dates, so " + objective
                            + " is 0 for any sequence. Add a Reldue section, or choose makespan or flowtime.");
        }
    }

    private static List<Integer> fromOne(int[] jobs) {
        return Arrays.stream(jobs).mapToObj(job -> job + 1).toList();
    }
}
