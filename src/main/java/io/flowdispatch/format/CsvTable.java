package io.flowdispatch.format;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.flowdispatch.plant.Sheet;
import io.flowdispatch.plant.SheetBuilder;
import io.flowdispatch.plant.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Reads a table from comma-separated text with a header row. Rows are numbered as a spreadsheet shows them. */
final class CsvTable {
    static final String BAD_QUOTE = "A quote is not closed, or text follows it. Put quotes around the whole value, and"
            + " double each quote inside it.";

    private final Table table;
    private final String source;
    private @Nullable SheetBuilder sheet;
    private int columns;
    /** The rows with more cells than the header, all of the extra ones blank. */
    private final List<Integer> overlong = new ArrayList<>();

    private boolean someFit;

    private CsvTable(Table table, String source) {
        this.table = table;
        this.source = source;
    }

    static Sheet read(Table table, String source, byte[] bytes) {
        try {
            return new CsvTable(table, source).read(Text.decode(bytes));
        } catch (IllegalArgumentException e) {
            return Sheet.unreadable(table, source, String.valueOf(e.getMessage()));
        }
    }

    /** Gives each row that is not blank with its number, and returns the number of one whose quotes are wrong. */
    static OptionalInt forEachRow(String text, BiConsumer<Integer, List<String>> reader) {
        int number = 0;
        try {
            for (CsvRecord record : CsvReader.builder()
                    .skipEmptyLines(false)
                    .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                    .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                    .allowUnclosedQuote(false)
                    .ofCsvRecord(text)) {
                number++;
                if (!record.getFields().stream().allMatch(String::isBlank)) {
                    reader.accept(
                            number,
                            record.getFields().stream().map(Formulas::unguard).toList());
                }
            }
            return OptionalInt.empty();
        } catch (CsvParseException e) {
            return OptionalInt.of(number + 1);
        }
    }

    private Sheet read(String text) {
        OptionalInt badQuote = forEachRow(text, this::add);
        if (sheet == null) {
            throw badQuote.isPresent()
                    ? otherSeparator()
                    : new IllegalArgumentException("The file is empty. Begin it with the header "
                            + String.join(",", table.requiredColumns()) + ".");
        }
        if (badQuote.isPresent()) {
            sheet.reject(badQuote.getAsInt(), "", "", BAD_QUOTE);
        }
        reportOverlong(sheet);
        return sheet.build();
    }

    /** A decimal comma pushes the cells after it along. If every row is too long, it may be only a trailing comma. */
    private void reportOverlong(SheetBuilder built) {
        String message = "more cells than the header's " + columns
                + ". Write numbers with a decimal point, and put quotes around any value that holds a comma.";
        if (someFit) {
            overlong.forEach(number -> built.reject(number, "", "", "This row has " + message));
        } else if (!overlong.isEmpty()) {
            built.notice(overlong.get(0), "This row and the others have " + message);
        }
    }

    private void add(int number, List<String> cells) {
        if (sheet != null) {
            sheet.add(number, cells);
            someFit |= cells.size() <= columns;
            if (cells.size() > columns
                    && cells.subList(columns, cells.size()).stream().allMatch(String::isBlank)) {
                overlong.add(number);
            }
        } else if (cells.size() == 1 && cells.get(0).matches("(?s).*[;\t|].*")) {
            throw otherSeparator();
        } else {
            sheet = new SheetBuilder(table, source, cells);
            columns = cells.size();
        }
    }

    private static IllegalArgumentException otherSeparator() {
        return new IllegalArgumentException(
                "The first row is not a header separated by commas. Save the file with commas"
                        + " as the separator, not semicolons or tabs.");
    }
}
