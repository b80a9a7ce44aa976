package io.flowdispatch;

import io.flowdispatch.service.Relay;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.Consumer;

/** A webhook on loopback, which can be stopped and started again on its port. */
public final class Receiver implements AutoCloseable {
    private final int port = Relay.freePort();
    private final Consumer<String> bodies;
    private com.sun.net.httpserver.HttpServer server;

    public Receiver(Consumer<String> bodies) throws IOException {
        this.bodies = bodies;
        start();
    }

    public Map<String, String> settings() {
        return Map.of("webhook.url", "http://127.0.0.1:" + port, "webhook.secret", "unchecked");
    }

    public void start() throws IOException {
        server = com.sun.net.httpserver.HttpServer.create(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        server.createContext("/", exchange -> {
            bodies.accept(new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        server.start();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
