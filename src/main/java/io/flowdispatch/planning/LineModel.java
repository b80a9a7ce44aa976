package io.flowdispatch.planning;

import static java.util.Objects.requireNonNull;

import io.flowdispatch.flowshop.Calendar;
import io.flowdispatch.flowshop.Instance;
import io.flowdispatch.flowshop.Job;
import io.flowdispatch.flowshop.Option;
import io.flowdispatch.flowshop.Resource;
import io.flowdispatch.flowshop.Schedule;
import io.flowdispatch.plant.Line;
import io.flowdispatch.plant.Machine;
import io.flowdispatch.plant.Order;
import io.flowdispatch.plant.Routing;
import io.flowdispatch.plant.Span;
import io.flowdispatch.plant.Step;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** One line as a flowshop instance, with the way back from a schedule to the rows of a dispatch list. */
final class LineModel {
    private static final int SECONDS_PER_MINUTE = 60;

    final Line line;
    final Instance instance;

    private final Backlog backlog;
    private final Horizon horizon;
    /** By job number. */
    private final List<Backlog.Rest> rests;

    private final Map<String, Integer> machineNumbers = new HashMap<>();
    private final Map<String, Setups> setups = new HashMap<>();
    private final IdentityHashMap<List<Span>, Calendar> calendars = new IdentityHashMap<>();

    LineModel(Backlog backlog, Line line) {
        this.backlog = backlog;
        this.line = line;
        horizon = backlog.horizon;
        rests = backlog.of(line).stream()
                .filter(rest -> !rest.steps().isEmpty())
                .toList();
        line.machines().forEach(machine -> machineNumbers.put(machine.name(), machineNumbers.size()));
        familiesByWorkCenter()
                .forEach((centre, families) ->
                        setups.put(centre, new Setups(backlog.plant.changeovers(), centre, families)));
        instance = new Instance(
                line.machines().stream().map(this::resource).toList(),
                backlog.of(line).stream().map(this::job).toList(),
                Horizon.SECONDS,
                SECONDS_PER_MINUTE);
    }

    /** Adds the line's rows, work under way first, and its orders that did not fit. */
    void dispatch(Schedule schedule, List<Operation> operations, List<Unplanned> unplanned) {
        int[] positions = new int[line.machines().size()];
        backlog.underWay.ends().forEach((report, end) -> {
            Integer machine = machineNumbers.get(report.machine());
            if (machine != null) {
                Times times = new Times(report.started(), report.started(), end, Operation.State.RUNNING);
                operations.add(row(machine, ++positions[machine], report.order(), report.step(), times));
            }
        });
        BitSet placed = new BitSet();
        for (Schedule.Slot slot : schedule.slots()) {
            int job = instance.jobOf(slot.operation());
            Backlog.Rest rest = rests.get(job);
            Step step = rest.steps().get(slot.operation() - instance.firstOperation(job));
            Times times = new Times(
                    horizon.now.plusSeconds(slot.setupStart()),
                    horizon.now.plusSeconds(slot.start()),
                    horizon.now.plusSeconds(slot.end()),
                    Operation.State.PLANNED);
            operations.add(row(slot.machine(), ++positions[slot.machine()], rest.order(), step, times));
            placed.set(job);
        }
        for (int job = placed.nextClearBit(0); job < rests.size(); job = placed.nextClearBit(job + 1)) {
            Order order = rests.get(job).order();
            unplanned.add(new Unplanned(
                    order.id(),
                    order.product(),
                    "No working time: its machines have too little left in the ten years that a plan covers."
                            + " Add shifts, or check its quantity and times."));
        }
    }

    private record Times(Instant setupStart, Instant start, Instant end, Operation.State state) {}

    private Operation row(int machineNumber, int position, Order order, Step step, Times times) {
        Machine machine = line.machines().get(machineNumber);
        return new Operation(
                line.name(),
                machine.workCenter(),
                machine.name(),
                position,
                order.id(),
                order.product(),
                step.number(),
                order.quantity(),
                step.on(machine.name()).family(),
                horizon.local(times.setupStart()),
                horizon.local(times.start()),
                horizon.local(times.end()),
                order.due() == null ? null : horizon.local(order.due()),
                times.state());
    }

    private Map<String, Set<String>> familiesByWorkCenter() {
        Map<String, Set<String>> families = new HashMap<>();
        BiConsumer<String, String> add =
                (centre, family) -> families.computeIfAbsent(centre, unused -> new LinkedHashSet<>())
                        .add(family);
        line.machines().forEach(machine -> add.accept(machine.workCenter(), backlog.plant.lastFamily(machine)));
        for (Backlog.Rest rest : rests) {
            rest.steps().forEach(step -> step.rows().forEach(row -> add.accept(row.workCenter(), row.family())));
        }
        return families;
    }

    private Resource resource(Machine machine) {
        return new Resource(
                calendars.computeIfAbsent(horizon.spans(machine), this::calendar),
                horizon.tick(backlog.underWay.freeAt(machine.name())),
                setupsAt(machine.workCenter()).number(backlog.plant.lastFamily(machine)));
    }

    private Calendar calendar(List<Span> spans) {
        int[] edges = new int[2 * spans.size()];
        int count = 0;
        for (Span span : spans) {
            if (span.end() > horizon.start()) {
                edges[count++] = (int) Math.max(0, span.start() - horizon.start());
                edges[count++] = (int) (span.end() - horizon.start());
            }
        }
        boolean always = count == 2 && edges[0] == 0 && edges[1] == Horizon.SECONDS;
        return always ? Calendar.ALWAYS : new Calendar(Arrays.copyOf(edges, count), Horizon.SECONDS);
    }

    private Job job(Backlog.Rest rest) {
        Order order = rest.order();
        return new Job(
                horizon.tick(order.availableFrom(horizon.now)),
                horizon.tick(rest.ready()),
                order.due() == null ? Job.NO_DUE : horizon.tick(order.due()),
                order.weight().doubleValue(),
                rest.steps().stream().map(step -> options(order, step)).toList());
    }

    private List<Option> options(Order order, Step step) {
        List<Option> options = new ArrayList<>();
        for (String machine : backlog.machinesFor(step)) {
            Routing routing = step.on(machine);
            options.add(new Option(
                    requireNonNull(machineNumbers.get(machine)),
                    Math.toIntExact(routing.runSeconds(order.quantity())),
                    setupsAt(routing.workCenter()).of(routing),
                    Math.toIntExact(routing.transferSeconds())));
        }
        return options;
    }

    private Setups setupsAt(String workCenter) {
        return requireNonNull(setups.get(workCenter), workCenter);
    }
}
