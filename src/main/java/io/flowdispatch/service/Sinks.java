package io.flowdispatch.service;

import io.flowdispatch.format.DispatchCsv;
import io.flowdispatch.format.DispatchFiles;
import io.flowdispatch.format.DispatchJson;
import io.flowdispatch.planning.Plan;
import java.util.Map;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;

/** What the routes in {@code routes/out} can do with a plan. */
final class Sinks {
    private Sinks() {}

    static Map<String, Processor> processors(Config config) {
        PlantTable table = new PlantTable(config);
        return Map.of(
                "writeDropFolder", exchange -> DispatchFiles.write(plan(exchange), config.dropFolder),
                "writePlantTable", exchange -> table.write(plan(exchange)),
                "toJson", exchange -> exchange.getMessage().setBody(DispatchJson.write(plan(exchange))),
                "toCsv", exchange -> exchange.getMessage().setBody(DispatchCsv.operations(plan(exchange))));
    }

    private static Plan plan(Exchange exchange) {
        return exchange.getMessage().getBody(Plan.class);
    }
}
