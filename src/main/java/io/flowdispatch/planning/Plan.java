package io.flowdispatch.planning;

import io.flowdispatch.flowshop.Objective;
import io.flowdispatch.flowshop.Term;
import io.flowdispatch.solver.Solution;
import java.time.OffsetDateTime;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What every machine is to run.
 *
 * @param version higher for a later plan of the same service; 1 for a plan that is not stored
 * @param plannedAt the plan's now
 * @param kpis every objective term, in minutes or as a count
 * @param lowerBound a value of the objective that no plan of these orders can go below
 * @param operations by machine name, then position
 * @param notices what a planner should know about the data behind it
 */
public record Plan(
        long version,
        OffsetDateTime plannedAt,
        Objective objective,
        Map<Term, Double> kpis,
        double lowerBound,
        List<Operation> operations,
        List<Unplanned> unplanned,
        List<String> notices) {
    public Plan {
        kpis = Collections.unmodifiableMap(new TreeMap<>(kpis));
        operations = List.copyOf(operations);
        unplanned = List.copyOf(unplanned);
        notices = List.copyOf(notices);
    }

    /** The objective's value. */
    public double value() {
        return objective.valueOf(kpis);
    }

    /** The most by which the plan can be worse than the best possible, as a share of its value. */
    public double gap() {
        return Solution.gap(value(), lowerBound);
    }

    public Plan withVersion(long newVersion) {
        return new Plan(newVersion, plannedAt, objective, kpis, lowerBound, operations, unplanned, notices);
    }

    /** The same plan with one more notice, ahead of the others. */
    public Plan withNotice(String notice) {
        List<String> all = Stream.concat(Stream.of(notice), notices.stream()).toList();
        return new Plan(version, plannedAt, objective, kpis, lowerBound, operations, unplanned, all);
    }

    /** Only some of the operations. All else still speaks of the whole plant. */
    public Plan only(Predicate<Operation> wanted) {
        return new Plan(
                version,
                plannedAt,
                objective,
                kpis,
                lowerBound,
                operations.stream().filter(wanted).toList(),
                unplanned,
                notices);
    }
}
