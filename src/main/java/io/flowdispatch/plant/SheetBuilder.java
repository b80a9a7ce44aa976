package io.flowdispatch.plant;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Turns a header and rows of cells into a {@link Sheet}, the same way for every source. */
public final class SheetBuilder {
    private static final Pattern OUTER_SPACE = Pattern.compile("^[\\h\\v\\uFEFF]++|(?<![\\h\\v])[\\h\\v]++$");
    private static final Pattern WORD_BREAK = Pattern.compile("[\\h_-]");

    private final Table table;
    private final String source;
    /** Our name for each column of the source; empty for one that is ignored. */
    private final List<String> columns = new ArrayList<>();

    private final List<Row> rows = new ArrayList<>();
    private final List<Problem> errors = new ArrayList<>();
    private final List<Problem> notices = new ArrayList<>();
    private final boolean usable;

    /** Matches the header to the table's columns, ignoring case, spaces, hyphens and underscores. */
    public SheetBuilder(Table table, String source, List<String> header) {
        this(table, source, header, table.requiredColumns());
    }

    /** For a row that amends another, and so may lack any column. */
    public static SheetBuilder partial(Table table, String source, List<String> header) {
        return new SheetBuilder(table, source, header, List.of());
    }

    private SheetBuilder(Table table, String source, List<String> header, List<String> required) {
        this.table = table;
        this.source = source;
        for (String title : header) {
            String column = table.columns().stream()
                    .filter(known -> squeeze(known).equals(squeeze(title)))
                    .findFirst()
                    .orElse("");
            if (!column.isEmpty() && columns.contains(column)) {
                errors.add(new Problem(source, 0, column, title, "Two columns have this name. Remove or rename one."));
            }
            columns.add(column);
        }
        List<String> absent = table.columns().stream()
                .filter(column -> !columns.contains(column))
                .toList();
        for (int at = 0; at < header.size(); at++) {
            String title = header.get(at);
            if (columns.get(at).isEmpty()) {
                resembled(title, absent)
                        .ifPresent(meant -> notices.add(new Problem(
                                source,
                                0,
                                title,
                                title,
                                "This column is ignored. If you meant " + Problem.quote(meant) + ", rename it.")));
            }
        }
        for (String column : required) {
            if (absent.contains(column)) {
                errors.add(new Problem(
                        source,
                        0,
                        column,
                        "",
                        "This column is missing. Add it, or rename the one that holds it. The columns found are "
                                + header.stream().limit(20).map(Problem::quote).collect(Collectors.joining(", "))
                                + "."));
            }
        }
        usable = errors.isEmpty();
    }

    /** Adds a row. Readers of files leave out the blank ones. */
    public void add(int number, List<String> cells) {
        Map<String, String> named = new HashMap<>();
        for (int at = 0; at < cells.size(); at++) {
            String cell = OUTER_SPACE.matcher(cells.get(at)).replaceAll("");
            if (cell.isEmpty()) {
                continue;
            }
            if (at >= columns.size()) {
                reject(
                        number,
                        "",
                        cell,
                        Problem.quote(cell) + " lies beyond the header's " + columns.size()
                                + " columns. Put quotes around any value that holds a comma, or name the column.");
                return;
            }
            if (!columns.get(at).isEmpty()) {
                named.put(columns.get(at), cell);
            }
        }
        rows.add(new Row(number, named));
    }

    /** Whether the column at this place in the header is one of the table's. */
    public boolean uses(int at) {
        return at < columns.size() && !columns.get(at).isEmpty();
    }

    /** Records that a row cannot be read. */
    public void reject(int number, String column, String value, String message) {
        errors.add(new Problem(source, number, column, value, message));
    }

    public void notice(int number, String message) {
        notices.add(new Problem(source, number, "", "", message));
    }

    public Sheet build() {
        boolean complete = errors.isEmpty();
        return new Sheet(table, source, usable ? rows : List.of(), errors, notices, complete);
    }

    /** The absent column that a title misspells, or begins with, as {@code due_date} does {@code due}. */
    private static Optional<String> resembled(String title, List<String> absent) {
        return Spelling.nearest(title.strip(), absent)
                .or(() -> absent.stream()
                        .filter(column -> squeeze(title).startsWith(squeeze(column))
                                || (squeeze(title).length() > 3
                                        && squeeze(column).startsWith(squeeze(title))))
                        .findFirst());
    }

    private static String squeeze(String title) {
        return WORD_BREAK.matcher(title).replaceAll("").toLowerCase(Locale.ROOT);
    }
}
