package io.flowdispatch.planning;

import io.flowdispatch.flowshop.Term;
import io.flowdispatch.plant.Order;
import io.flowdispatch.plant.Plant;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The objective terms of a dispatch list, worked out from its rows. */
final class Kpis {
    private Kpis() {}

    static Map<Term, Double> of(Plant plant, Instant now, List<Operation> operations, long setupSeconds) {
        Map<String, Long> completions = operations.stream()
                .collect(Collectors.toMap(Operation::orderId, row -> row.end().toEpochSecond(), Math::max));
        Map<Term, Double> terms = new EnumMap<>(Term.class);
        Arrays.stream(Term.values()).forEach(term -> terms.put(term, 0.0));
        terms.put(Term.SETUP, (double) setupSeconds);
        for (Order order : plant.orders()) {
            Long end = completions.get(order.id());
            if (end == null) {
                continue;
            }
            double weight = order.weight().doubleValue();
            double lateness = order.due() == null ? 0 : end - order.due().getEpochSecond();
            terms.merge(Term.MAKESPAN, (double) (end - now.getEpochSecond()), Math::max);
            terms.merge(Term.FLOWTIME, weight * (end - order.availableFrom(now).getEpochSecond()), Double::sum);
            terms.merge(Term.TARDINESS, weight * Math.max(0, lateness), Double::sum);
            terms.merge(Term.EARLINESS, weight * Math.max(0, -lateness), Double::sum);
            terms.merge(Term.MAX_TARDINESS, lateness, Math::max);
            terms.merge(Term.LATE_ORDERS, lateness > 0 ? 1.0 : 0.0, Double::sum);
        }
        terms.replaceAll((term, value) -> term == Term.LATE_ORDERS ? value : value / 60);
        return terms;
    }
}
