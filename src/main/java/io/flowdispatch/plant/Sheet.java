package io.flowdispatch.plant;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One table's rows, not yet checked.
 *
 * @param source what to call it in a message: a file, a sheet, a query
 * @param errors what its reader found wrong
 * @param complete false if the table could not be read, so that other tables are not judged by it
 * @param numericIds the columns and texts of names that the source held as numbers, which may have lost leading zeros
 */
public record Sheet(
        Table table,
        String source,
        List<Row> rows,
        List<Problem> errors,
        List<Problem> notices,
        boolean complete,
        Set<Map.Entry<String, String>> numericIds) {
    public Sheet {
        rows = List.copyOf(rows);
        errors = List.copyOf(errors);
        notices = List.copyOf(notices);
        numericIds = Set.copyOf(numericIds);
    }

    /** From rows whose values are in their plain forms: decimal points, ISO dates. {@link SheetBuilder} takes other forms. */
    public static Sheet of(Table table, String source, List<Row> rows) {
        return new Sheet(table, source, rows, List.of(), List.of(), true, Set.of());
    }

    public static Sheet unreadable(Table table, String source, String message) {
        return new Sheet(table, source, List.of(), List.of(Problem.of(source, message)), List.of(), false, Set.of());
    }
}
