package io.flowdispatch.plant;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A report that an order's step has started on a machine, and perhaps finished. */
public record Progress(
        Order order,
        Step step,
        String machine,
        Instant started,
        @Nullable Instant finished,
        @Nullable BigDecimal quantityDone) {

    public Routing routing() {
        return step.on(machine);
    }

    /** Whether it still holds its machine. */
    public boolean isUnderWay() {
        return finished == null && (order.status() == Order.Status.OPEN || order.status() == Order.Status.HOLD);
    }

    /** The run time that is left: by the count if there is one, else by the working time since it started. */
    public long remainingSeconds(long secondsWorked) {
        return quantityDone != null
                ? routing().unitSeconds(order.quantity().subtract(quantityDone))
                : Math.max(0, routing().runSeconds(order.quantity()) - secondsWorked);
    }
}
