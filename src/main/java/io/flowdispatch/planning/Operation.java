package io.flowdispatch.planning;

import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A row of a dispatch list: one step of one order on one machine. Times carry the offset of the plant's zone.
 *
 * @param position from 1, on its machine
 * @param setupStart equal to the start if there is no setup
 * @param start the first moment of work
 * @param end the last moment of work
 */
public record Operation(
        String line,
        String workCenter,
        String machine,
        int position,
        String orderId,
        String product,
        BigDecimal step,
        BigDecimal quantity,
        String family,
        OffsetDateTime setupStart,
        OffsetDateTime start,
        OffsetDateTime end,
        @Nullable OffsetDateTime due,
        State state) {

    /** How firm the row is. */
    public enum State {
        RUNNING,
        /** Kept in its place from the previous plan. */
        FROZEN,
        PLANNED;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
