package io.flowdispatch.format;

import io.flowdispatch.planning.Freeze;
import io.flowdispatch.plant.BadInput;
import io.flowdispatch.plant.Problem;
import io.flowdispatch.plant.Times;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads what a replan needs from an earlier {@code dispatch.csv}. */
public final class PreviousPlan {
    private static final List<String> COLUMNS = List.of("machine", "position", "order_id", "step", "setup_start");

    private PreviousPlan() {}

    /**
     * Reads a file.
     *
     * @param zone for times without an offset
     * @throws BadInput with every error in it
     */
    public static List<Freeze.Queued> read(Path file, ZoneId zone) {
        List<Problem> errors = new ArrayList<>();
        List<Freeze.Queued> rows = new ArrayList<>();
        List<String> header = new ArrayList<>();
        CsvTable.forEachRow(Text.read(file), (number, cells) -> {
                    if (header.isEmpty()) {
                        header.addAll(cells);
                        if (!header.containsAll(COLUMNS)) {
                            throw new BadInput(
                                    file.toString(),
                                    "This is not a dispatch list. Name a dispatch.csv, with the columns "
                                            + String.join(", ", COLUMNS) + ".");
                        }
                        return;
                    }
                    Function<String, String> cell =
                            column -> header.indexOf(column) < cells.size() ? cells.get(header.indexOf(column)) : "";
                    BiConsumer<String, String> error = (column, message) ->
                            errors.add(new Problem(file.toString(), number, column, cell.apply(column), message));
                    Stream.of("position", "step")
                            .filter(column ->
                                    !cell.apply(column).matches(column.equals("step") ? "\\d+(\\.\\d+)?" : "\\d{1,9}"))
                            .forEach(column -> error.accept(
                                    column,
                                    Problem.quote(cell.apply(column)) + " is not a " + column
                                            + ". Use the list as it was written."));
                    try {
                        Instant setupStart = Times.start(cell.apply("setup_start"), zone);
                        if (errors.isEmpty()) {
                            rows.add(new Freeze.Queued(
                                    cell.apply("machine"),
                                    Integer.parseInt(cell.apply("position")),
                                    cell.apply("order_id"),
                                    new BigDecimal(cell.apply("step")),
                                    setupStart));
                        }
                    } catch (IllegalArgumentException e) {
                        error.accept("setup_start", String.valueOf(e.getMessage()));
                    }
                })
                .ifPresent(number -> errors.add(new Problem(file.toString(), number, "", "", CsvTable.BAD_QUOTE)));
        if (header.isEmpty() && errors.isEmpty()) {
            throw new BadInput(file.toString(), "The file is empty. Name a dispatch.csv.");
        }
        if (!errors.isEmpty()) {
            throw new BadInput(errors);
        }
        return rows;
    }
}
