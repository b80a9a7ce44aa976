package io.flowdispatch.intake;

import io.flowdispatch.plant.Problem;
import java.util.List;
import java.util.Locale;

/**
 * What became of one event, or of one document of tables.
 *
 * @param id the event's; empty for tables
 * @param problems the errors of one that is dead, or the notices of one that was taken
 */
public record Outcome(String id, Kind kind, List<Problem> problems) {
    /** The three ends of a message. */
    public enum Kind {
        TAKEN,
        DUPLICATE,
        DEAD;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
