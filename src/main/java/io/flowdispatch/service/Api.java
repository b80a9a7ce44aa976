package io.flowdispatch.service;

import io.flowdispatch.format.DispatchCsv;
import io.flowdispatch.format.DispatchJson;
import io.flowdispatch.format.Json;
import io.flowdispatch.format.Tables;
import io.flowdispatch.planning.Plan;
import io.flowdispatch.plant.BadInput;
import io.flowdispatch.plant.Line;
import io.flowdispatch.plant.Machine;
import io.flowdispatch.plant.Plant;
import io.flowdispatch.plant.Problem;
import io.flowdispatch.plant.Spelling;
import io.flowdispatch.plant.Table;
import io.flowdispatch.store.PlanStore;
import io.flowdispatch.store.Trigger;
import io.vertx.core.http.HttpServerRequest;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Processor;
import org.apache.camel.component.platform.http.vertx.HttpMessage;

/** The answers of the HTTP API, as {@code routes/in/http.yaml} calls for them. */
final class Api {
    private static final String JSON = "application/json";
    private static final Pattern QUALITY = Pattern.compile(";\\s*q=([01](\\.\\d{0,3})?)");

    private final Intake intake;
    private final PlanStore plans;
    private final Triggers triggers;
    private final Metrics metrics;
    private final BooleanSupplier ready;

    Api(Intake intake, PlanStore plans, Triggers triggers, Metrics metrics, BooleanSupplier ready) {
        this.intake = intake;
        this.plans = plans;
        this.triggers = triggers;
        this.metrics = metrics;
        this.ready = ready;
    }

    Map<String, Processor> processors() {
        return Map.of(
                "putPlant", this::putPlant,
                "postReplans", this::postReplans,
                "getDispatch", this::getDispatch,
                "getMetrics",
                        exchange -> answer(exchange, 200, "text/plain; version=0.0.4; charset=utf-8", metrics.scrape()),
                "getLive", Api::up,
                "getReady", this::getReady,
                "answerProblem", Api::answerProblem);
    }

    private void putPlant(Exchange exchange) {
        byte[] body = exchange.getMessage().getBody(byte[].class);
        Tables tables = Tables.read("request body", body == null ? new byte[0] : body);
        if (tables.sheets().isEmpty()) {
            throw new BadInput(
                    "request body",
                    "It holds no table. Send one or more of " + String.join(", ", Table.labels()) + "."
                            + tables.notices().stream()
                                    .map(notice -> " " + notice)
                                    .collect(Collectors.joining()));
        }
        Plant plant = intake.put(tables.sheets());
        triggers.wake(Trigger.REPLAN);
        Map<String, Object> result = new LinkedHashMap<>();
        result.put(
                "rows",
                tables.sheets().stream()
                        .collect(Collectors.toMap(
                                sheet -> sheet.table().label(),
                                sheet -> sheet.rows().size())));
        result.put(
                "notices",
                Stream.concat(tables.notices().stream(), plant.notices().stream())
                        .map(Problem::toString)
                        .toList());
        answer(exchange, 200, JSON, Json.write(result));
    }

    private void postReplans(Exchange exchange) {
        String name = request(exchange, "trigger").getParam("trigger", Trigger.REPLAN.label());
        Trigger trigger = Arrays.stream(Trigger.values())
                .filter(each -> each.label().equals(name))
                .findFirst()
                .orElseThrow(
                        () -> new Refusal(400, Problem.quote(name) + " is not a trigger. Write replan or nightly."));
        if (trigger == Trigger.REPLAN && intake.current().isEmpty()) {
            throw new Refusal(
                    409,
                    "There is no plant to plan. PUT /api/v1/plant first, or pull from the plant's database"
                            + " with POST /api/v1/replans?trigger=nightly.");
        }
        long version = plans.latest().map(Plan::version).orElse(0L);
        triggers.request(trigger);
        answer(exchange, 202, JSON, Json.write(Map.of("current_version", version)))
                .setHeader("Location", "/api/v1/dispatch");
    }

    private void getDispatch(Exchange exchange) {
        HttpServerRequest request = request(exchange, "line", "machine");
        String line = request.getParam("line", "");
        String machine = request.getParam("machine", "");
        Plan plan = plans.latest()
                .orElseThrow(() ->
                        new Refusal(404, "There is no plan yet. PUT /api/v1/plant, or wait for the nightly run."));
        plan = plan.withLines(plan.lines().stream()
                .filter(each -> line.isEmpty() || each.name().equals(line))
                .map(each -> machine.isEmpty() ? each : each.only(machine))
                .toList());
        if (plan.operations().isEmpty()) {
            List<Line> lines = intake.current().orElseThrow().plant().lines();
            requireKnown("line", line, lines.stream().map(Line::name).toList());
            requireKnown(
                    "machine",
                    machine,
                    lines.stream()
                            .flatMap(each -> each.machines().stream())
                            .map(Machine::name)
                            .toList());
        }
        String accept = Objects.toString(request.getHeader("Accept"), "");
        boolean csv = quality(accept, "text/csv") > quality(accept, JSON);
        String tag = "\"" + plan.version() + "-" + plan.plannedAt().toEpochSecond() + (csv ? "-csv\"" : "\"");
        String known = Objects.toString(request.getHeader("If-None-Match"), "");
        boolean unchanged = known.contains(tag) || known.equals("*");
        Message response = answer(
                exchange,
                unchanged ? 304 : 200,
                csv ? "text/csv; charset=utf-8" : JSON,
                unchanged ? "" : csv ? DispatchCsv.operations(plan) : DispatchJson.write(plan));
        response.setHeader("ETag", tag);
        response.setHeader("Vary", "Accept");
    }

    private void getReady(Exchange exchange) {
        if (!ready.getAsBoolean()) {
            throw new Refusal(503, "The service's database does not answer.");
        }
        up(exchange);
    }

    private static void up(Exchange exchange) {
        answer(exchange, 200, JSON, Json.write(Map.of("status", "up")));
    }

    private static void answerProblem(Exchange exchange) {
        Refusal refusal = Refusal.of(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Throwable.class));
        answer(exchange, refusal.status, Refusal.MEDIA_TYPE, refusal.json());
    }

    /** An idle machine has an empty list, which must not be what a misspelt one gets. */
    private static void requireKnown(String kind, String name, List<String> names) {
        if (!name.isEmpty() && !names.contains(name)) {
            throw new Refusal(
                    404, "The plant has no " + kind + " " + Problem.quote(name) + "." + Spelling.hint(name, names));
        }
    }

    /** How much an Accept header wants a type that it names outright. */
    private static double quality(String accept, String type) {
        for (String range : accept.toLowerCase(Locale.ROOT).split(",", -1)) {
            if (range.strip().startsWith(type)) {
                Matcher quality = QUALITY.matcher(range);
                return quality.find() ? Double.parseDouble(quality.group(1)) : 1;
            }
        }
        return 0;
    }

    /** The request, unless it has a parameter that looks like a slip for one of these. */
    private static HttpServerRequest request(Exchange exchange, String... parameters) {
        HttpServerRequest request = exchange.getMessage(HttpMessage.class).getRequest();
        for (String name : request.params().names()) {
            if (Spelling.nearest(name, List.of(parameters))
                    .filter(meant -> !meant.equalsIgnoreCase(name))
                    .isPresent()) {
                throw new Refusal(
                        400, Problem.quote(name) + " is not a parameter." + Spelling.hint(name, List.of(parameters)));
            }
        }
        return request;
    }

    /** Camel would send the request's headers back, so they are dropped first. */
    private static Message answer(Exchange exchange, int status, String type, String body) {
        Message response = exchange.getMessage();
        response.removeHeaders("*");
        response.setHeader(Exchange.HTTP_RESPONSE_CODE, status);
        response.setHeader(Exchange.CONTENT_TYPE, type);
        response.setBody(body.getBytes(StandardCharsets.UTF_8));
        return response;
    }
}
