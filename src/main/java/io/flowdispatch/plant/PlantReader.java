package io.flowdispatch.plant;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads rows of text into a plant's parts, and checks them against each other. An error refuses the input. A notice is
 * for what has a clear meaning but looks unintended.
 */
final class PlantReader {
    final ZoneId zone;
    final Map<String, List<Shift>> shifts = new HashMap<>();
    final Map<String, Machine> machines = new LinkedHashMap<>();
    final Map<String, List<Step>> routes = new LinkedHashMap<>();
    final Map<String, Order> orders = new LinkedHashMap<>();
    final Map<Changeovers.Key, BigDecimal> changeovers = new HashMap<>();
    final Map<String, List<Span>> downtime = new HashMap<>();
    final List<Progress> progress = new ArrayList<>();
    final List<Line> lines;
    final List<Problem> notices = new ArrayList<>();

    private final Map<Table, Sheet> sheets = new EnumMap<>(Table.class);
    private final List<Problem> errors = new ArrayList<>();
    private final Map<String, List<Machine>> workCenters = new HashMap<>();
    private final Map<String, SortedMap<BigDecimal, List<Routing>>> routings = new LinkedHashMap<>();
    private final Set<String> unsoundProducts = new HashSet<>();
    private final Set<String> families = new HashSet<>(Set.of(Changeovers.ANY));
    private final Set<String> calendarsWithShifts;
    private final Set<String> calendarsInUse;
    /** For the table being read: the row of each key, and the names that have had their notice. */
    private final Map<Object, Integer> keys = new HashMap<>();

    private final Set<String> noticed = new HashSet<>();

    PlantReader(Collection<Sheet> given, ZoneId zone) {
        this.zone = zone;
        for (Sheet sheet : given) {
            Sheet twin = sheets.put(sheet.table(), sheet);
            if (twin != null) {
                errors.add(Problem.of(sheet.source(), twin.source() + " holds the same table. Keep one of the two."));
            }
        }
        calendarsWithShifts = values(Table.SHIFTS, "calendar");
        calendarsInUse = values(Table.MACHINES, "calendar");
        families.addAll(values(Table.MACHINES, "family"));
        read(Table.MACHINES, this::machine);
        read(Table.ROUTINGS, this::routing);
        routings.forEach((product, steps) ->
                routes.put(product, steps.values().stream().map(this::step).toList()));
        read(Table.ORDERS, this::order);
        read(Table.CHANGEOVERS, this::changeover);
        read(Table.SHIFTS, this::shift);
        read(Table.DOWNTIME, this::downtime);
        read(Table.PROGRESS, this::progress);
        if (!errors.isEmpty()) {
            throw new BadInput(errors);
        }
        lines = Lines.of(
                machines.values(),
                routes.values(),
                message -> notices.add(new Problem(Table.MACHINES.label(), 0, "line", "", message)));
    }

    private void read(Table table, Consumer<Cells> reader) {
        Sheet sheet = sheets.get(table);
        if (sheet == null) {
            if (table.isRequired()) {
                errors.add(Problem.of(
                        table.label(),
                        "This table is missing. Add it, with at least the columns "
                                + String.join(", ", table.requiredColumns()) + "."));
            }
            return;
        }
        keys.clear();
        noticed.clear();
        notices.addAll(sheet.notices());
        List<Problem> found = new ArrayList<>(sheet.errors());
        sheet.rows().forEach(row -> reader.accept(new Cells(sheet, row, found, notices)));
        found.sort(Comparator.comparingInt(Problem::row)
                .thenComparingInt(error -> table.columns().indexOf(error.column())));
        errors.addAll(found);
    }

    /** Whether a name that is not in this table is really unknown, and not just lost to an error reported already. */
    private boolean isComplete(Table table) {
        Sheet sheet = sheets.get(table);
        return sheet == null ? !table.isRequired() : sheet.complete();
    }

    private Set<String> values(Table table, String column) {
        Sheet sheet = sheets.get(table);
        return sheet == null
                ? Set.of()
                : sheet.rows().stream()
                        .map(row -> row.cells().getOrDefault(column, ""))
                        .collect(Collectors.toSet());
    }

    private void shift(Cells row) {
        noticeIfUnknown(row, "calendar", calendarsInUse, "is the calendar of no machine, so its shifts are not used.");
        shifts.computeIfAbsent(row.text("calendar"), unused -> new ArrayList<>())
                .add(new Shift(
                        row.value("day", Shift::parseDays, day -> false),
                        row.value("start", Shift::parseStart, LocalTime.MIDNIGHT),
                        row.value("end", Shift::parseEnd, LocalTime.MIDNIGHT)));
    }

    private void machine(Cells row) {
        Machine machine = new Machine(
                row.text("machine"),
                row.text("work_center"),
                row.text("calendar"),
                row.text("family"),
                row.text("line"));
        if (row.isFirst(keys, machine.name(), "machine")) {
            machines.put(machine.name(), machine);
            workCenters
                    .computeIfAbsent(machine.workCenter(), unused -> new ArrayList<>())
                    .add(machine);
        }
        noticeIfUnknown(
                row, "calendar", calendarsWithShifts, "has no shifts, so its machines never work. Add its shifts.");
    }

    private void routing(Cells row) {
        Routing routing = new Routing(
                row.text("product"),
                row.amount("step"),
                row.text("work_center"),
                row.text("machine"),
                row.amount("minutes_per_unit"),
                row.amount("fixed_minutes"),
                row.amount("setup_minutes"),
                row.amount("transfer_minutes"),
                row.value("family", family -> family, row.text("product")));
        List<Object> key = List.of(routing.product(), routing.step(), routing.workCenter(), routing.machine());
        row.isFirst(keys, key, "step", "product", "work_center", "machine");
        if (!row.areSound("step", "work_center", "machine")) {
            unsoundProducts.add(routing.product());
            return;
        }
        List<Routing> rows = routings.computeIfAbsent(routing.product(), unused -> new TreeMap<>())
                .computeIfAbsent(routing.step(), unused -> new ArrayList<>());
        if (rows.stream()
                .anyMatch(
                        other -> other.machine().isEmpty() != routing.machine().isEmpty())) {
            row.notice("machine", "This step has rows with and without a machine. Only the named machines will do it.");
        }
        rows.add(routing);
        families.add(routing.family());
        noticeIfUnknown(row, "work_center", workCenters.keySet(), "has no machine. Add one to machines.");
        noticeIfUnknown(row, "machine", machines.keySet(), "is not in machines, so this row is not used.");
        Machine named = machines.get(routing.machine());
        if (named != null && !named.workCenter().equals(routing.workCenter())) {
            row.notice(
                    "machine",
                    row.quoted("machine") + " belongs to the work centre " + Problem.quote(named.workCenter())
                            + ", so this row is not used.");
        }
        boolean timeless = row.text("minutes_per_unit").isEmpty()
                && row.text("fixed_minutes").isEmpty();
        if (timeless && noticed.add("")) {
            row.notice(
                    "minutes_per_unit",
                    "This step, and any other without minutes_per_unit or fixed_minutes,"
                            + " runs in no time. Write 0 if that is meant.");
        }
    }

    private Step step(List<Routing> rows) {
        boolean limited = rows.stream().anyMatch(row -> !row.machine().isEmpty());
        Map<String, Routing> byMachine = new LinkedHashMap<>();
        for (Routing row : rows) {
            for (Machine machine : workCenters.getOrDefault(row.workCenter(), List.of())) {
                if (!limited || machine.name().equals(row.machine())) {
                    byMachine.put(machine.name(), row);
                }
            }
        }
        return new Step(rows.get(0).step(), List.copyOf(rows), Collections.unmodifiableMap(byMachine));
    }

    private void order(Cells row) {
        Order order = new Order(
                row.text("order_id"),
                row.text("product"),
                row.amount("quantity"),
                row.optional("due", text -> Times.end(text, zone)),
                row.optional("release", text -> Times.start(text, zone)),
                row.value("weight", Cells::parseAmount, BigDecimal.ONE),
                row.value("status", Order.Status::parse, Order.Status.OPEN));
        if (row.isFirst(keys, order.id(), "order_id")) {
            orders.put(order.id(), order);
        }
    }

    private void changeover(Cells row) {
        Changeovers.Key key =
                new Changeovers.Key(row.text("work_center"), row.text("from_family"), row.text("to_family"));
        row.isFirst(keys, key, "to_family", "from_family", "work_center");
        changeovers.put(key, row.amount("minutes"));
        for (String column : List.of("from_family", "to_family")) {
            noticeIfUnknown(
                    row, column, families, "is the family of no routing or machine, so its changeovers are not used.");
        }
        if (!key.workCenter().equals(Changeovers.ANY)) {
            noticeIfUnknown(
                    row, "work_center", workCenters.keySet(), "has no machine, so its changeovers are not used.");
        }
    }

    private void downtime(Cells row) {
        String resource = row.text("resource");
        Instant start = row.value("start", text -> Times.start(text, zone), Instant.MIN);
        Instant end = row.value("end", text -> Times.end(text, zone), Instant.MAX);
        if (end.isBefore(start)) {
            row.error(
                    "end",
                    row.quoted("end") + " is before the start, " + row.quoted("start") + ". Correct one of them.");
        }
        boolean known = resource.equals("*") || machines.containsKey(resource) || workCenters.containsKey(resource);
        if (!known && isComplete(Table.MACHINES)) {
            List<String> names = Stream.concat(machines.keySet().stream(), workCenters.keySet().stream())
                    .toList();
            row.error(
                    "resource",
                    row.quoted("resource") + " is neither a machine nor a work centre. Name one, or * for all."
                            + Spelling.hint(resource, names));
        }
        downtime.computeIfAbsent(resource, unused -> new ArrayList<>())
                .add(new Span(start.getEpochSecond(), end.getEpochSecond()));
    }

    private void progress(Cells row) {
        BigDecimal number = row.amount("step");
        String machine = row.text("machine");
        Instant started = row.value("started", text -> Times.start(text, zone), Instant.MIN);
        Instant finished = row.optional("finished", text -> Times.start(text, zone));
        BigDecimal done = row.optional("quantity_done", Cells::parseAmount);
        row.isFirst(keys, List.of(row.text("order_id"), number), "step", "order_id");
        if (finished != null && finished.isBefore(started)) {
            row.error(
                    "finished",
                    row.quoted("finished") + " is before the start, " + row.quoted("started")
                            + ". Correct one of them.");
        }
        if (!machines.containsKey(machine) && isComplete(Table.MACHINES)) {
            row.error(
                    "machine",
                    row.quoted("machine") + " is not in machines. Name one that is."
                            + Spelling.hint(machine, machines.keySet()));
        }
        Order order = orders.get(row.text("order_id"));
        if (order == null) {
            row.notice("order_id", row.quoted("order_id") + " is not in orders, so this report is not used.");
        } else if (row.areSound("step", "machine")
                && isComplete(Table.ROUTINGS)
                && isComplete(Table.MACHINES)
                && !unsoundProducts.contains(order.product())) {
            reportedStep(row, order, number)
                    .ifPresent(step -> progress.add(new Progress(order, step, machine, started, finished, done)));
        }
    }

    private Optional<Step> reportedStep(Cells row, Order order, BigDecimal number) {
        List<Step> route = routes.getOrDefault(order.product(), List.of());
        Optional<Step> step = route.stream()
                .filter(each -> each.number().compareTo(number) == 0)
                .findFirst();
        if (step.isEmpty()) {
            row.error(
                    "step",
                    "The routing of " + Problem.quote(order.product()) + " has no step " + row.quoted("step")
                            + ". Add the step to routings, or report one of "
                            + route.stream().map(Step::number).toList() + ".");
        } else if (!step.get().byMachine().containsKey(row.text("machine"))) {
            row.error(
                    "machine",
                    row.quoted("machine") + " cannot do this step. Add a routing row for it, or report one of "
                            + step.get().byMachine().keySet() + ".");
        }
        return step;
    }

    private void noticeIfUnknown(Cells row, String column, Set<String> known, String consequence) {
        String name = row.text(column);
        if (!name.isEmpty() && !known.contains(name) && noticed.add(column + " " + name)) {
            row.notice(column, row.quoted(column) + " " + consequence + Spelling.hint(name, known));
        }
    }
}
