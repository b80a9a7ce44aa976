package io.flowdispatch;

import java.util.UUID;

/** CloudEvents for tests. Rows are written with single quotes. */
public final class Messages {
    private Messages() {}

    /** With an id of its own, and no time. */
    public static String event(String type, String row) {
        return event(UUID.randomUUID().toString(), null, type, row);
    }

    /** The time is of the day on which the tests' clocks start, in UTC. */
    public static String event(String id, String time, String type, String row) {
        return "{'specversion': '1.0', 'source': 'test', 'id': '%s', %s'type': 'flowdispatch.%s', 'data': %s}"
                .formatted(id, time == null ? "" : "'time': '2027-02-01T" + time + "Z', ", type, row)
                .replace('\'', '"');
    }

    public static String order(String id, String product) {
        return event(
                id,
                null,
                "order.upserted",
                "{'order_id': '%s', 'product': '%s', 'quantity': 1}".formatted(id, product));
    }
}
