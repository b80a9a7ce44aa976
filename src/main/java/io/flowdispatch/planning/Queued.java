package io.flowdispatch.planning;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a replan needs of a row of an earlier plan. */
public record Queued(
        String machine,
        int position,
        String orderId,
        BigDecimal step,
        Instant setupStart,
        Instant start,
        Instant end,
        @Nullable Instant due) {
    public static List<Queued> of(List<Operation> rows) {
        return rows.stream()
                .map(row -> new Queued(
                        row.machine(),
                        row.position(),
                        row.orderId(),
                        row.step(),
                        row.setupStart().toInstant(),
                        row.start().toInstant(),
                        row.end().toInstant(),
                        row.due() == null ? null : row.due().toInstant()))
                .toList();
    }

    /** By order and step. */
    static Map<String, Map<BigDecimal, Queued>> index(Stream<Queued> rows) {
        Map<String, Map<BigDecimal, Queued>> index = new HashMap<>();
        rows.forEach(row ->
                index.computeIfAbsent(row.orderId(), unused -> new TreeMap<>()).put(row.step(), row));
        return index;
    }
}
