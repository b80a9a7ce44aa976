package io.flowdispatch.plant;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A plant whose tables have been checked. */
public final class Plant {
    private final ZoneId zone;
    private final Map<String, Machine> machines;
    private final Map<String, List<Step>> routes;
    private final List<Line> lines;
    private final List<Order> orders;
    private final Changeovers changeovers;
    private final Map<String, List<Shift>> shifts;
    private final Map<String, List<Span>> downtime;
    private final List<Progress> progress;
    private final Map<String, List<Progress>> progressByOrder;
    private final List<Problem> notices;

    private Plant(PlantReader read) {
        zone = read.zone;
        machines = read.machines;
        routes = read.routes;
        lines = read.lines;
        orders = List.copyOf(read.orders.values());
        changeovers = new Changeovers(read.changeovers);
        shifts = read.shifts;
        downtime = read.downtime;
        progress = read.progress.stream()
                .sorted(Comparator.comparing(Progress::started)
                        .thenComparing(report -> report.order().id())
                        .thenComparing(report -> report.step().number()))
                .toList();
        progressByOrder = progress.stream()
                .collect(Collectors.groupingBy(report -> report.order().id(), Collectors.toUnmodifiableList()));
        notices = List.copyOf(read.notices);
    }

    /**
     * Checks tables and makes a plant of them.
     *
     * @param zone the zone of shifts, and of times without an offset
     * @throws BadInput with every error in every table
     */
    public static Plant of(Collection<Sheet> sheets, ZoneId zone) {
        return new Plant(new PlantReader(sheets, zone));
    }

    public ZoneId zone() {
        return zone;
    }

    /** By name. */
    public List<Line> lines() {
        return lines;
    }

    /** One of the plant's machines. */
    public Machine machine(String name) {
        return requireNonNull(machines.get(name), name);
    }

    public List<Order> orders() {
        return orders;
    }

    public Set<String> products() {
        return Collections.unmodifiableSet(routes.keySet());
    }

    /** A product's steps in order; empty if it has no routing. */
    public List<Step> route(String product) {
        return routes.getOrDefault(product, List.of());
    }

    public Changeovers changeovers() {
        return changeovers;
    }

    /** All reports, in the order in which the work started. */
    public List<Progress> progress() {
        return progress;
    }

    public List<Progress> progress(Order order) {
        return progressByOrder.getOrDefault(order.id(), List.of());
    }

    /** The steps of an open order that have not started. Those before a reported step count as finished. */
    public List<Step> stepsToPlan(Order order) {
        if (order.status() != Order.Status.OPEN) {
            return List.of();
        }
        List<Progress> reports = progress(order);
        return route(order.product()).stream()
                .filter(step -> reports.stream()
                        .allMatch(report -> report.step().number().compareTo(step.number()) < 0))
                .toList();
    }

    /** What a machine is set up for: the family of the last work it started, else the one in its own row. */
    public String lastFamily(Machine machine) {
        for (int at = progress.size() - 1; at >= 0; at--) {
            if (progress.get(at).machine().equals(machine.name())) {
                return progress.get(at).routing().family();
            }
        }
        return machine.family();
    }

    /** Whether a machine is in downtime, as opposed to merely between shifts. */
    public boolean isDown(Machine machine, Instant time) {
        return downtime(machine).stream()
                .anyMatch(stop -> stop.start() <= time.getEpochSecond() && time.getEpochSecond() < stop.end());
    }

    /** What was doubtful in the tables, but no reason to refuse them. */
    public List<Problem> notices() {
        return notices;
    }

    /** Those, and what is doubtful at a moment: reports that lie more than a clock's drift ahead of it. */
    public List<Problem> notices(Instant now) {
        Instant limit = now.plus(Duration.ofMinutes(5));
        Stream<Problem> early = progress.stream()
                .filter(report -> Objects.requireNonNullElse(report.finished(), report.started())
                        .isAfter(limit))
                .map(
                        report -> Problem.of(
                                Table.PROGRESS.label(),
                                "Step " + report.step().number() + " of order "
                                        + Problem.quote(report.order().id())
                                        + " is reported in the future, and work will wait for it. Check its dates and the plant's zone."));
        return Stream.concat(notices.stream(), early).toList();
    }

    List<Shift> shifts(String calendar) {
        return shifts.getOrDefault(calendar, List.of());
    }

    List<Span> downtime(Machine machine) {
        return Stream.of("*", machine.workCenter(), machine.name())
                .flatMap(resource -> downtime.getOrDefault(resource, List.of()).stream())
                .toList();
    }
}
