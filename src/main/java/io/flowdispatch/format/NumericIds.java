package io.flowdispatch.format;

import io.flowdispatch.plant.Problem;
import io.flowdispatch.plant.Row;
import io.flowdispatch.plant.Sheet;
import io.flowdispatch.plant.Spelling;
import io.flowdispatch.plant.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Gives a name that was stored as a number the spelling that another table has for it as text: {@code 123} for {@code 00123}. */
final class NumericIds {
    /** The names given as text, by their kind and the number that they would become. */
    private final Map<List<String>, Set<String>> spellings = new HashMap<>();

    private NumericIds(List<Sheet> sheets) {
        sheets.forEach(sheet -> sheet.rows()
                .forEach(row -> row.cells().forEach((column, text) -> {
                    if (!sheet.numericIds().contains(Map.entry(column, text))) {
                        Spelling.asNumber(text)
                                .ifPresent(number -> spellings
                                        .computeIfAbsent(List.of(kind(column), number), unused -> new TreeSet<>())
                                        .add(text));
                    }
                })));
    }

    static List<Sheet> restore(List<Sheet> sheets) {
        if (sheets.stream().allMatch(sheet -> sheet.numericIds().isEmpty())) {
            return List.copyOf(sheets);
        }
        return sheets.stream().map(new NumericIds(sheets)::restore).toList();
    }

    private Sheet restore(Sheet sheet) {
        List<Problem> errors = new ArrayList<>(sheet.errors());
        // In the table that lists a kind of name, 123 and 00123 are two of them.
        String own = sheet.table() == Table.ORDERS || sheet.table() == Table.MACHINES
                ? sheet.table().columns().get(0)
                : "";
        Set<String> listed = sheet.rows().stream()
                .map(row -> row.cells().getOrDefault(own, ""))
                .collect(Collectors.toSet());
        List<Row> rows = sheet.rows().stream()
                .map(row -> {
                    Map<String, String> cells = new HashMap<>(row.cells());
                    cells.replaceAll((column, text) -> {
                        Optional<String> number = Spelling.asNumber(text)
                                .filter(unused -> sheet.numericIds().contains(Map.entry(column, text)));
                        List<String> found = number.stream()
                                .flatMap(plain ->
                                        spellings.getOrDefault(List.of(kind(column), plain), Set.of()).stream())
                                .filter(other -> !column.equals(own) || !listed.contains(other))
                                .toList();
                        if (found.size() > 1) {
                            errors.add(new Problem(
                                    sheet.source(),
                                    row.number(),
                                    column,
                                    text,
                                    "The number " + text + " can be "
                                            + found.stream().map(Problem::quote).collect(Collectors.joining(" or "))
                                            + ". Format the column as text, and enter the one that is meant."));
                        }
                        return found.isEmpty()
                                ? number.filter(unused -> text.endsWith(".0")).orElse(text)
                                : found.get(0);
                    });
                    return new Row(row.number(), cells);
                })
                .toList();
        return new Sheet(sheet.table(), sheet.source(), rows, errors, sheet.notices(), sheet.complete(), Set.of());
    }

    private static String kind(String column) {
        return column.equals("resource") ? "machine" : column.replaceFirst("^(from|to)_", "");
    }
}
