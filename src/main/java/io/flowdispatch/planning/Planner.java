package io.flowdispatch.planning;

import static java.util.Objects.requireNonNull;

import io.flowdispatch.flowshop.Objective;
import io.flowdispatch.flowshop.Schedule;
import io.flowdispatch.flowshop.Term;
import io.flowdispatch.plant.BadInput;
import io.flowdispatch.plant.Line;
import io.flowdispatch.plant.Plant;
import io.flowdispatch.plant.Problem;
import io.flowdispatch.plant.Spelling;
import io.flowdispatch.solver.Front;
import io.flowdispatch.solver.FrontSearch;
import io.flowdispatch.solver.Search;
import io.flowdispatch.solver.SolverChoice;
import io.flowdispatch.solver.Solving;
import io.flowdispatch.solver.TradeOff;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Plans a plant: maps each line to a flowshop instance, solves it, and verifies the result. The budget covers all lines
 * together.
 *
 * @param solversByLine for the lines that do not take the solver of {@code solving}
 * @param progress is told a line's name and its best value, or its number of points, several times a second and from any thread
 */
public record Planner(
        Solving solving, Map<String, SolverChoice> solversByLine, Freeze freeze, BiConsumer<String, Double> progress) {
    /** Tardiness first, then a short plan and few changeovers. */
    public static final String DEFAULT_OBJECTIVE = "tardiness=10,makespan=1,setup=1";

    /** As many as a person can choose from. */
    private static final int MOST_CHOICES = 15;

    private static final int MOST_POINTS = 100;

    public Planner {
        solversByLine = Map.copyOf(solversByLine);
    }

    /** One solver for all lines, and nothing frozen. */
    public Planner(Solving solving) {
        this(solving, Map.of(), Freeze.NONE, (unusedLine, unusedValue) -> {});
    }

    public Planner withFreeze(Freeze other) {
        return new Planner(solving, solversByLine, other, progress);
    }

    /**
     * Makes a plan.
     *
     * @throws BadInput if a line's solver does not apply to it
     * @throws IllegalStateException if the solver fails or its plan does not pass the verifier
     */
    public Plan plan(Plant plant, Instant now) {
        long deadline = System.nanoTime() + solving.budget().time().toNanos();
        Backlog backlog = new Backlog(plant, now, freeze);
        List<LineModel> models = models(backlog);
        List<Schedule> schedules = solveEach(
                models,
                deadline,
                model -> model.need(solving.objective()),
                (model, own) -> Search.run(
                                model.instance, own, true, value -> progress.accept(model.line.name(), value))
                        .schedule());
        return assemble(backlog, models, schedules, solving.objective());
    }

    /**
     * Makes plans of which none is better than another in both terms, and fails as {@link #plan} does.
     *
     * @return one to fifteen, by rising first term; each is put together again when asked for, to save memory
     */
    public List<Front.Point<Supplier<Plan>>> tradeOff(Plant plant, Instant now, TradeOff terms) {
        long deadline = System.nanoTime() + solving.budget().time().toNanos();
        Backlog backlog = new Backlog(plant, now, freeze);
        List<LineModel> models = models(backlog);
        Front<List<Supplier<Schedule>>> whole = new Front<>(MOST_POINTS);
        whole.add(0, 0, List.of());
        for (List<Front.Point<Supplier<Schedule>>> line : solveEach(
                models,
                deadline,
                model -> model.instance.operationCount(),
                (model, own) -> FrontSearch.run(
                        model.instance, own, terms, true, points -> progress.accept(model.line.name(), points)))) {
            whole = combine(whole, line, terms);
        }
        Front<Supplier<Plan>> plans = new Front<>(MOST_CHOICES);
        for (Front.Point<List<Supplier<Schedule>>> point : whole.spread(MOST_CHOICES)) {
            Supplier<Plan> plan = () -> assemble(
                    backlog, models, point.item().stream().map(Supplier::get).toList(), terms.weighted(1, 1));
            Map<Term, Double> kpis = plan.get().kpis();
            plans.add(requireNonNull(kpis.get(terms.first())), requireNonNull(kpis.get(terms.second())), plan);
        }
        return plans.points();
    }

    /** The orders that no plan could hold, found without solving. */
    public static List<Unplanned> obstacles(Plant plant, Instant now) {
        return List.copyOf(new Backlog(plant, now, Freeze.NONE).unplanned);
    }

    private List<LineModel> models(Backlog backlog) {
        List<LineModel> models = backlog.plant.lines().stream()
                .map(line -> new LineModel(backlog, line))
                .toList();
        List<Problem> misfits = new ArrayList<>();
        for (LineModel model : models) {
            try {
                solverOf(model).requireFit(model.instance);
            } catch (IllegalArgumentException e) {
                misfits.add(Problem.of("Line " + Problem.quote(model.line.name()), String.valueOf(e.getMessage())));
            }
        }
        if (!misfits.isEmpty()) {
            throw new BadInput(misfits);
        }
        return models;
    }

    private SolverChoice solverOf(LineModel model) {
        return solversByLine.getOrDefault(model.line.name(), solving.solver());
    }

    private <T> List<T> solveEach(
            List<LineModel> models,
            long deadline,
            ToDoubleFunction<LineModel> need,
            BiFunction<LineModel, Solving, T> search) {
        return TimeShares.solve(
                models.stream().mapToDouble(need).toArray(),
                solving.threads(),
                deadline,
                (line, time, threads) -> search.apply(
                        models.get(line),
                        solving.withSolver(solverOf(models.get(line)))
                                .withTime(time)
                                .withThreads(threads)));
    }

    /** The plant's bound from those of its lines. */
    private static double lowerBound(List<LineModel> models, Objective objective) {
        Map<Term, Double> terms = new EnumMap<>(Term.class);
        models.forEach(model -> model.lowerBounds.forEach((term, value) -> terms.merge(term, value, term::combine)));
        return objective.valueOf(terms);
    }

    /** The front of the lines so far and one more. */
    private static <T> Front<List<T>> combine(Front<List<T>> lines, List<Front.Point<T>> line, TradeOff terms) {
        Front<List<T>> combined = new Front<>(MOST_POINTS);
        for (Front.Point<List<T>> before : lines.points()) {
            for (Front.Point<T> point : line) {
                combined.add(
                        terms.first().combine(before.first(), point.first()),
                        terms.second().combine(before.second(), point.second()),
                        Stream.concat(before.item().stream(), Stream.of(point.item()))
                                .toList());
            }
        }
        return combined;
    }

    private Plan assemble(Backlog backlog, List<LineModel> models, List<Schedule> schedules, Objective objective) {
        Plant plant = backlog.plant;
        List<Operation> operations = new ArrayList<>();
        List<Unplanned> unplanned = new ArrayList<>(backlog.unplanned);
        for (int line = 0; line < models.size(); line++) {
            models.get(line).dispatch(schedules.get(line), operations, unplanned);
        }
        operations.sort(Comparator.comparing(Operation::machine).thenComparingInt(Operation::position));
        Verifier verifier = new Verifier(plant, backlog.horizon, backlog.zone, operations, unplanned);
        if (!verifier.faults().isEmpty()) {
            throw new IllegalStateException("The plan did not pass the verifier, which is a fault in flowdispatch: "
                    + verifier.faults().stream().limit(5).collect(Collectors.joining("; ")));
        }
        return new Plan(
                1,
                backlog.horizon.local(backlog.horizon.now),
                objective,
                Kpis.of(plant, backlog.horizon.now, operations, verifier.setupSeconds()),
                // The bounds count every order, so they do not hold for a plan that had to drop one.
                unplanned.size() > backlog.unplanned.size() ? 0 : lowerBound(models, objective),
                operations,
                unplanned,
                Stream.concat(plant.notices(backlog.horizon.now).stream().map(Problem::toString), unknownLines(plant))
                        .toList());
    }

    private Stream<String> unknownLines(Plant plant) {
        List<String> names = plant.lines().stream().map(Line::name).toList();
        return solversByLine.keySet().stream()
                .filter(name -> !names.contains(name))
                .sorted()
                .map(name -> "A solver is set for the line " + Problem.quote(name) + ", which the plant does not have."
                        + Spelling.hint(name, names));
    }
}
