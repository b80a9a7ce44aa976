package io.flowdispatch.planning;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The frozen zone of a replan: work that the previous plan was about to start keeps its machine and its order there.
 *
 * @param previous the rows of the previous plan
 * @param length how far from now the zone reaches
 */
public record Freeze(List<Queued> previous, Duration length) {
    /** Holds nothing. */
    public static final Freeze NONE = new Freeze(List.of(), Duration.ZERO);

    /** What counts of a row of the previous plan. */
    public record Queued(String machine, int position, String orderId, BigDecimal step, Instant setupStart) {}

    public Freeze {
        previous = List.copyOf(previous);
    }

    public static Freeze of(Plan previous, Duration length) {
        return new Freeze(
                previous.operations().stream()
                        .map(row -> new Queued(
                                row.machine(),
                                row.position(),
                                row.orderId(),
                                row.step(),
                                row.setupStart().toInstant()))
                        .toList(),
                length);
    }

    /** The rows whose setup was to start in the zone or before it, by order and step. */
    Map<String, Map<BigDecimal, Queued>> rowsInZone(Instant now) {
        Map<String, Map<BigDecimal, Queued>> rows = new HashMap<>();
        for (Queued row : previous) {
            if (row.setupStart().isBefore(now.plus(length))) {
                rows.computeIfAbsent(row.orderId(), unused -> new TreeMap<>()).put(row.step(), row);
            }
        }
        return rows;
    }
}
