package io.flowdispatch.flowshop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * One time axis for all machines of an instance: the working ticks of the calendar that works most. What another
 * machine does not work of that is a stop. Any time that it works besides is lost.
 */
final class WorkAxis {
    /** From {@code start} until just before {@code end}, on the axis. */
    record Stop(int start, int end) {}

    private final Calendar line;

    WorkAxis(Instance instance) {
        line = Arrays.stream(instance.machines)
                .map(Resource::calendar)
                .max(Comparator.comparingInt(calendar -> calendar.workAt(instance.horizon)))
                .orElseThrow();
    }

    /** A time in the past stays as it is. */
    int at(int clock) {
        return clock < 0 ? clock : line.workAt(clock);
    }

    /** The ticks on the clock for each on the axis, on average up to a point on the axis. */
    double stretch(int until) {
        return (double) line.endOf(until) / until;
    }

    /** Those that start before a point on the axis, in order. */
    List<Stop> stops(Calendar calendar, int until) {
        List<Stop> stops = new ArrayList<>();
        for (int span = 0; span + 2 < calendar.starts.length; span++) {
            int start = at(calendar.starts[span] + calendar.workBefore[span + 1] - calendar.workBefore[span]);
            int end = at(calendar.starts[span + 1]);
            if (start < Math.min(end, until)) {
                stops.add(new Stop(start, end));
            }
        }
        return stops;
    }
}
