package io.flowdispatch.format;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.flowdispatch.plant.Sheet;
import io.flowdispatch.plant.SheetBuilder;
import io.flowdispatch.plant.Table;
import java.util.List;

/** Reads a table from comma-separated text with a header row. Rows are numbered as a spreadsheet shows them. */
final class CsvTable {
    private CsvTable() {}

    static Sheet read(Table table, String source, byte[] bytes) {
        String text;
        try {
            text = Text.decode(bytes);
        } catch (IllegalArgumentException e) {
            return Sheet.unreadable(table, source, String.valueOf(e.getMessage()));
        }
        SheetBuilder sheet = null;
        int number = 0;
        try {
            for (CsvRecord record : reader(text)) {
                number++;
                List<String> cells =
                        record.getFields().stream().map(Formulas::unguard).toList();
                if (sheet != null) {
                    sheet.add(number, cells);
                } else if (cells.size() == 1 && cells.get(0).matches("(?s).*[;\t|].*")) {
                    return otherSeparator(table, source);
                } else if (!cells.stream().allMatch(String::isBlank)) {
                    sheet = new SheetBuilder(table, source, cells);
                }
            }
        } catch (CsvParseException e) {
            if (sheet == null) {
                return otherSeparator(table, source);
            }
            sheet.reject(
                    number + 1,
                    "",
                    "",
                    "A quote is not closed, or text follows it. Put quotes around the whole"
                            + " value, and double each quote inside it.");
        }
        return sheet != null
                ? sheet.build()
                : Sheet.unreadable(
                        table,
                        source,
                        "The file is empty. Begin it with the header " + String.join(",", table.requiredColumns())
                                + ".");
    }

    private static Sheet otherSeparator(Table table, String source) {
        return Sheet.unreadable(
                table,
                source,
                "The first row is not a header separated by commas. Save the file with"
                        + " commas as the separator, not semicolons or tabs.");
    }

    private static CsvReader<CsvRecord> reader(String text) {
        return CsvReader.builder()
                .skipEmptyLines(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowUnclosedQuote(false)
                .ofCsvRecord(text);
    }
}
