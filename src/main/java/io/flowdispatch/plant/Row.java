package io.flowdispatch.plant;

import java.util.Map;

/**
 * A row of a table, as text.
 *
 * @param number as its source counts rows
 * @param cells by column; blank cells are left out
 */
public record Row(int number, Map<String, String> cells) {
    public Row {
        cells = Map.copyOf(cells);
    }
}
