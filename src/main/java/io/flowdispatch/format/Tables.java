package io.flowdispatch.format;

import io.flowdispatch.plant.BadInput;
import io.flowdispatch.plant.Problem;
import io.flowdispatch.plant.Sheet;
import io.flowdispatch.plant.Spelling;
import io.flowdispatch.plant.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** The tables that a folder, workbook or JSON document holds. Parts with other names are ignored. */
public final class Tables {
    private final List<Sheet> sheets = new ArrayList<>();
    private final List<Problem> notices = new ArrayList<>();

    Tables() {}

    /**
     * Reads a folder of CSV files, a JSON file or an xlsx workbook.
     *
     * @throws BadInput if it cannot be read at all; errors within a table stay with its sheet
     */
    public static Tables read(Path path) {
        if (Files.isDirectory(path)) {
            return folder(path);
        }
        if (Files.exists(path) && path.toString().toLowerCase(Locale.ROOT).endsWith(".csv")) {
            throw new BadInput(path.toString(), "A plant is several tables. Name the folder that holds its CSV files.");
        }
        return read(path.toString(), Text.bytes(path));
    }

    /** Reads a JSON document or an xlsx workbook, told apart by their first bytes. */
    public static Tables read(String source, byte[] bytes) {
        if (bytes.length > 1 && bytes[0] == 'P' && bytes[1] == 'K') {
            return WorkbookTables.read(source, bytes);
        }
        try {
            return JsonTables.read(source, Text.decode(bytes));
        } catch (IllegalArgumentException e) {
            throw new BadInput(source, String.valueOf(e.getMessage()));
        }
    }

    public List<Sheet> sheets() {
        return List.copyOf(sheets);
    }

    /** The ignored parts whose names look like a slip for a table's. */
    public List<Problem> notices() {
        return List.copyOf(notices);
    }

    void add(String name, String source, Function<Table, Sheet> reader) {
        Table.named(name)
                .ifPresentOrElse(
                        table -> sheets.add(reader.apply(table)),
                        () -> Spelling.nearest(name, Table.labels())
                                .ifPresent(meant -> notices.add(Problem.of(
                                        source, "This is ignored. If it is the table " + meant + ", rename it."))));
    }

    private static Tables folder(Path folder) {
        Tables tables = new Tables();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.sorted().toList()) {
                String name = file.getFileName().toString();
                if (name.toLowerCase(Locale.ROOT).endsWith(".csv")) {
                    tables.add(
                            name.substring(0, name.length() - ".csv".length()),
                            name,
                            table -> CsvTable.read(table, name, Text.bytes(file)));
                }
            }
        } catch (IOException e) {
            throw new BadInput(folder.toString(), "The folder cannot be read. Check its permissions. (" + e + ")");
        }
        return tables;
    }
}
