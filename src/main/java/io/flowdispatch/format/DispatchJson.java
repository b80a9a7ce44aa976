package io.flowdispatch.format;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.flowdispatch.flowshop.Objective;
import io.flowdispatch.flowshop.Term;
import io.flowdispatch.planning.Operation;
import io.flowdispatch.planning.Plan;
import io.flowdispatch.planning.Unplanned;
import io.flowdispatch.plant.Times;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A plan as JSON. Both ways stream, one operation at a time. */
public final class DispatchJson {
    private DispatchJson() {}

    /** The content of {@code dispatch.json}. */
    public static String write(Plan plan) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = Json.MAPPER.createGenerator(text)) {
            json.writeStartObject();
            json.writeNumberField("version", plan.version());
            json.writeStringField("planned_at", Times.format(plan.plannedAt()));
            json.writeStringField("objective", plan.objective().toString());
            json.writeNumberField("lower_bound", Json.measure(plan.lowerBound()));
            json.writeNumberField("gap", Json.measure(plan.gap()));
            json.writeObjectFieldStart("kpis");
            for (Map.Entry<Term, Double> kpi : plan.kpis().entrySet()) {
                json.writeNumberField(kpi.getKey().label(), Json.measure(kpi.getValue()));
            }
            json.writeEndObject();
            json.writeObjectField("notices", plan.notices());
            json.writeArrayFieldStart("unplanned");
            for (Unplanned order : plan.unplanned()) {
                json.writeStartObject();
                json.writeStringField("order_id", order.orderId());
                json.writeStringField("product", order.product());
                json.writeStringField("cause", order.cause());
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeArrayFieldStart("operations");
            for (Operation row : plan.operations()) {
                writeOperation(json, DispatchColumns.values(row));
            }
            json.writeEndArray();
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text + "\n";
    }

    /** Reads what {@link #write} wrote. */
    public static Plan read(String text) {
        ObjectNode head = Json.MAPPER.createObjectNode();
        List<Operation> operations = new ArrayList<>();
        try (JsonParser json = Json.MAPPER.createParser(text)) {
            ObjectReader part = Json.MAPPER.reader().without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
            json.nextToken();
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                json.nextToken();
                if (name.equals("operations")) {
                    while (json.nextToken() == JsonToken.START_OBJECT) {
                        operations.add(readOperation(part.readTree(json)));
                    }
                } else {
                    head.set(name, part.readTree(json));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Plan(
                head.path("version").asLong(),
                time(head, "planned_at"),
                Objective.parse(head.path("objective").asText()),
                Arrays.stream(Term.values())
                        .collect(Collectors.toMap(
                                term -> term,
                                term -> head.path("kpis").path(term.label()).asDouble())),
                head.path("lower_bound").asDouble(),
                operations,
                head.path("unplanned")
                        .valueStream()
                        .map(order -> new Unplanned(
                                order.path("order_id").asText(),
                                order.path("product").asText(),
                                order.path("cause").asText()))
                        .toList(),
                head.path("notices").valueStream().map(JsonNode::asText).toList());
    }

    private static void writeOperation(JsonGenerator json, List<@Nullable Object> values) throws IOException {
        json.writeStartObject();
        for (int column = 0; column < values.size(); column++) {
            Object value = values.get(column);
            json.writeFieldName(DispatchColumns.NAMES.get(column));
            if (value == null) {
                json.writeNull();
            } else if (value instanceof Number) {
                json.writeNumber(DispatchColumns.text(value));
            } else {
                json.writeString(DispatchColumns.text(value));
            }
        }
        json.writeEndObject();
    }

    private static Operation readOperation(JsonNode row) {
        return new Operation(
                row.path("line").asText(),
                row.path("work_center").asText(),
                row.path("machine").asText(),
                row.path("position").asInt(),
                row.path("order_id").asText(),
                row.path("product").asText(),
                row.path("step").decimalValue(),
                row.path("quantity").decimalValue(),
                row.path("family").asText(),
                time(row, "setup_start"),
                time(row, "start"),
                time(row, "end"),
                row.hasNonNull("due") ? time(row, "due") : null,
                Operation.State.valueOf(row.path("state").asText().toUpperCase(Locale.ROOT)));
    }

    private static OffsetDateTime time(JsonNode node, String name) {
        return OffsetDateTime.parse(node.path(name).asText());
    }
}
