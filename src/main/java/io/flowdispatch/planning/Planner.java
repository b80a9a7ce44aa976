package io.flowdispatch.planning;

import io.flowdispatch.plant.Plant;
import io.flowdispatch.plant.Problem;
import io.flowdispatch.solver.Search;
import io.flowdispatch.solver.Solution;
import io.flowdispatch.solver.Solving;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** Plans a plant: maps each line to a flowshop instance, solves it, and verifies the result. */
public final class Planner {
    /** Tardiness first, then a short plan and few changeovers. */
    public static final String DEFAULT_OBJECTIVE = "tardiness=10,makespan=1,setup=1";

    private Planner() {}

    /**
     * Makes a plan. The budget covers all lines together, and each gets a share by its number of operations.
     *
     * @param progress is told a line's name and its best value so far, several times a second
     * @throws IllegalStateException if the solver fails or its plan does not pass the verifier
     */
    public static Plan plan(Plant plant, Instant now, Solving solving, BiConsumer<String, Double> progress) {
        long deadline = System.nanoTime() + solving.budget().time().toNanos();
        Backlog backlog = new Backlog(plant, now);
        // Small lines go first, so that the time they do not need passes to the large ones.
        List<LineModel> models = plant.lines().stream()
                .map(line -> new LineModel(backlog, line))
                .sorted(Comparator.comparingInt(model -> model.instance.operationCount()))
                .toList();
        long operationsLeft = models.stream()
                .mapToLong(model -> model.instance.operationCount())
                .sum();
        List<Operation> operations = new ArrayList<>();
        List<Unplanned> unplanned = new ArrayList<>(backlog.unplanned);
        for (LineModel model : models) {
            double share = (double) model.instance.operationCount() / Math.max(1, operationsLeft);
            operationsLeft -= model.instance.operationCount();
            Duration time = Duration.ofNanos((long) (Math.max(0, deadline - System.nanoTime()) * share));
            Solution solution = Search.run(
                    model.instance, solving.withTime(time), true, value -> progress.accept(model.line.name(), value));
            model.dispatch(solution.schedule(), operations, unplanned);
        }
        operations.sort(Comparator.comparing(Operation::machine).thenComparingInt(Operation::position));
        Verifier verifier = new Verifier(plant, backlog.horizon, operations, unplanned);
        if (!verifier.faults().isEmpty()) {
            throw new IllegalStateException("The plan did not pass the verifier, which is a fault in flowdispatch: "
                    + verifier.faults().stream().limit(5).collect(Collectors.joining("; ")));
        }
        return new Plan(
                1,
                backlog.horizon.local(backlog.horizon.now),
                solving.objective(),
                Kpis.of(plant, backlog.horizon.now, operations, verifier.setupSeconds()),
                operations,
                unplanned,
                plant.notices().stream().map(Problem::toString).toList());
    }

    /** The orders that no plan could hold, found without solving. */
    public static List<Unplanned> obstacles(Plant plant, Instant now) {
        return List.copyOf(new Backlog(plant, now).unplanned);
    }
}
