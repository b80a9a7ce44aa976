package io.flowdispatch.format;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.flowdispatch.plant.BadInput;
import io.flowdispatch.plant.Problem;
import io.flowdispatch.plant.Sheet;
import io.flowdispatch.plant.SheetBuilder;
import io.flowdispatch.plant.Table;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Reads tables from a JSON document: {@code {"orders": [{"order_id": "A1", ...}], ...}}. Rows count from 1. */
final class JsonTables {
    private static final String SHAPE = "{\"orders\": [{\"order_id\": \"A1\", ...}], ...}";

    private JsonTables() {}

    static Tables read(String source, String text) {
        JsonNode document = parse(source, text);
        if (!document.isObject()) {
            throw new BadInput(source, "The document is not a JSON object. Write it as " + SHAPE + ".");
        }
        Tables tables = new Tables();
        document.properties()
                .forEach(entry -> tables.add(entry.getKey(), entry.getKey(), table -> sheet(table, entry.getValue())));
        return tables;
    }

    private static JsonNode parse(String source, String text) {
        try {
            return Json.MAPPER.readTree(text);
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw new BadInput(
                    source,
                    "This is not valid JSON"
                            + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()) + ": "
                            + e.getOriginalMessage()
                                    .replaceAll("(?s) \\((start marker|for |bound as).*|: enable `.*", "")
                            + ". Write it as " + SHAPE + ".");
        }
    }

    private static Sheet sheet(Table table, JsonNode rows) {
        if (!rows.isArray()) {
            return Sheet.unreadable(table, table.label(), "This is not a list of rows. Write it as " + SHAPE + ".");
        }
        Set<String> keys = new LinkedHashSet<>();
        rows.forEach(row -> row.fieldNames().forEachRemaining(keys::add));
        List<String> header = keys.isEmpty() ? table.columns() : List.copyOf(keys);
        SheetBuilder sheet = new SheetBuilder(table, table.label(), header);
        for (int index = 0; index < rows.size(); index++) {
            JsonNode row = rows.get(index);
            if (!row.isObject()) {
                sheet.reject(
                        index + 1,
                        "",
                        row.toString(),
                        Problem.quote(row.toString()) + " is not a row. Write an object with a key for each column.");
                continue;
            }
            List<String> cells = new ArrayList<>();
            for (String key : header) {
                JsonNode cell = row.path(key);
                if (cell.isContainerNode() && sheet.uses(cells.size())) {
                    sheet.reject(
                            index + 1,
                            key,
                            cell.toString(),
                            Problem.quote(cell.toString()) + " is not a single value. Write text or a number.");
                }
                cells.add(cell.isNull() ? "" : cell.asText());
            }
            sheet.add(index + 1, cells);
        }
        return sheet.build();
    }
}
