package io.flowdispatch.service;

import io.flowdispatch.format.Text;
import io.flowdispatch.plant.BadInput;
import io.flowdispatch.store.Unavailable;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.function.BooleanSupplier;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.spi.PropertiesFunction;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;

/** Camel, running the YAML routes with the settings as their {@code {{placeholders}}}. */
final class Routes implements AutoCloseable {
    private static final int STOP_SECONDS = 3;

    private final CamelContext camel = new DefaultCamelContext();
    private final ProducerTemplate sender = camel.createProducerTemplate();
    private final Config config;
    private final HttpServer http;

    Routes(Config config, Outbox outbox, BooleanSupplier started) {
        this.config = config;
        Properties placeholders = new Properties();
        placeholders.putAll(config.settings.values());
        camel.getPropertiesComponent().setInitialProperties(placeholders);
        camel.getPropertiesComponent().addPropertiesFunction(new IsSet());
        camel.getShutdownStrategy().setTimeout(STOP_SECONDS);
        camel.setStreamCaching(false);
        camel.addComponent("outbox", outbox);
        http = new HttpServer(camel, config, started);
    }

    /** Offers processors to the routes, which call them as {@code process: { ref: NAME }}. */
    void bind(Map<String, Processor> processors) {
        processors.forEach(camel.getRegistry()::bind);
    }

    /**
     * Loads and starts the routes.
     *
     * @throws BadInput if one is wrong
     */
    void start() {
        for (Path file : config.routeFiles) {
            try {
                PluginHelper.getRoutesLoader(camel)
                        .loadRoutes(ResourceHelper.fromString(
                                file.toString().replaceFirst("\\.yml$", ".yaml"), Text.read(file)));
            } catch (Exception e) {
                throw new BadInput(file.toString(), "The route cannot be read: " + Unavailable.reason(e));
            }
        }
        try {
            camel.addService(http);
            camel.start();
        } catch (Exception e) {
            throw e instanceof Unavailable unavailable
                    ? unavailable
                    : new BadInput("Routes", String.valueOf(e.getMessage()));
        }
    }

    /** Runs a route on the calling thread. A failure is left in the exchange. */
    Exchange send(String uri, Processor prepare) {
        return sender.send(uri, prepare);
    }

    int port() {
        return http.getPort();
    }

    @Override
    public void close() {
        camel.stop();
    }

    /** {@code {{isSet:KEY}}} is true if that setting is not blank. It switches routes on. */
    private final class IsSet implements PropertiesFunction {
        @Override
        public String getName() {
            return "isSet";
        }

        @Override
        public String apply(String key) {
            return String.valueOf(config.isSet(key));
        }
    }
}
