package io.flowdispatch.format;

import io.flowdispatch.plant.BadInput;
import io.flowdispatch.plant.Sheet;
import io.flowdispatch.plant.SheetBuilder;
import io.flowdispatch.plant.Table;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;

/** Reads tables from the sheets of an xlsx workbook, each cell as the text that a CSV file would hold. */
final class WorkbookTables {
    /** The parts of a number format that are shown as they stand, and so say nothing of dates. */
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\\\.|\\[(?!h+\\])[^\\]]*\\]|general");
    /** A spreadsheet keeps 15 digits; those after are the noise of binary fractions. */
    private static final MathContext DIGITS = new MathContext(15);

    private static final int SECONDS_PER_DAY = 86_400;

    private WorkbookTables() {}

    static Tables read(String source, byte[] bytes) {
        try (ReadableWorkbook workbook =
                new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true))) {
            Tables tables = new Tables();
            for (org.dhatim.fastexcel.reader.Sheet sheet : workbook.getSheets().toList()) {
                String name = "sheet " + sheet.getName();
                tables.add(sheet.getName(), name, table -> sheet(table, name, sheet));
            }
            return tables;
        } catch (IOException | RuntimeException e) {
            throw new BadInput(
                    source, "This is not a readable xlsx workbook. Save it again as xlsx, without a password.");
        }
    }

    private static Sheet sheet(Table table, String source, org.dhatim.fastexcel.reader.Sheet rows) {
        SheetBuilder sheet = null;
        try {
            for (org.dhatim.fastexcel.reader.Row row : rows.read()) {
                List<String> cells = new ArrayList<>();
                for (Cell cell : row) {
                    if (sheet != null && cell != null && cell.getType() == CellType.ERROR && sheet.uses(cells.size())) {
                        sheet.reject(
                                row.getRowNum(),
                                "",
                                String.valueOf(cell.getRawValue()),
                                "Cell " + cell.getAddress() + " shows " + cell.getRawValue() + ". Mend its formula.");
                    }
                    cells.add(cell == null ? "" : text(cell));
                }
                if (cells.stream().allMatch(String::isBlank)) {
                    continue;
                }
                if (sheet != null) {
                    sheet.add(row.getRowNum(), cells);
                } else {
                    sheet = new SheetBuilder(table, source, cells);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return sheet != null
                ? sheet.build()
                : Sheet.unreadable(table, source, "The sheet is empty. Begin it with a header row, or remove it.");
    }

    private static String text(Cell cell) {
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return cell.getText();
        }
        String format = LITERALS.matcher(
                        Objects.toString(cell.getDataFormatString(), "").toLowerCase(Locale.ROOT))
                .replaceAll("");
        boolean showsDay = format.contains("d") || format.contains("y");
        boolean showsTime = format.contains("h") || format.contains("s");
        long seconds = Math.round(number.doubleValue() * SECONDS_PER_DAY);
        if (showsDay) {
            LocalDateTime time = cell.asDate().plusNanos(500_000_000).truncatedTo(ChronoUnit.SECONDS);
            return !showsTime && seconds % SECONDS_PER_DAY == 0
                    ? time.toLocalDate().toString()
                    : time.toString();
        }
        if (showsTime) {
            return String.format(Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
        }
        String plain = number.round(DIGITS).stripTrailingZeros().toPlainString();
        // An id stored as a number, and shown with its leading zeros.
        boolean padded = format.matches("0+") && plain.matches("\\d+");
        return padded ? "0".repeat(Math.max(0, format.length() - plain.length())) + plain : plain;
    }
}
