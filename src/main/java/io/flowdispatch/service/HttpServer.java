package io.flowdispatch.service;

import io.flowdispatch.store.Unavailable;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpRouter;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServer;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServerConfiguration;

/** The server under the HTTP routes, with what applies to every request: the token, the size limit, error answers. */
final class HttpServer extends VertxPlatformHttpServer {
    private static final int LARGEST_BODY_MB = 64;

    private final Config config;
    private final BooleanSupplier started;

    HttpServer(CamelContext camel, Config config, BooleanSupplier started) {
        super(configuration(config));
        this.config = config;
        this.started = started;
        camel.getRegistry()
                .bind(
                        "vertxOptions",
                        new VertxOptions()
                                .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false)));
    }

    /** Fails early if the port is taken, before the database has been started for nothing. */
    static void requireFreePort(Config config) {
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(config.host, config.port));
        } catch (IOException e) {
            throw cannotListen(config, e);
        }
    }

    @Override
    protected void initializeServer() {
        super.initializeServer();
        VertxPlatformHttpRouter router =
                getCamelContext().getRegistry().findSingleByType(VertxPlatformHttpRouter.class);
        router.route().handler(this::admit).failureHandler(HttpServer::fail);
        router.route().last().handler(context -> refuse(context, noRoute(router, context)));
    }

    @Override
    protected void startServer() throws Exception {
        super.startServer();
        // The superclass only logs a failure to bind.
        if (getPort() == 0) {
            throw cannotListen(config, new IOException("The port was taken during the start"));
        }
    }

    private void admit(RoutingContext context) {
        String type = Objects.toString(context.request().getHeader("Content-Type"), "")
                .toLowerCase(Locale.ROOT);
        if (!started.getAsBoolean()) {
            refuse(context, new Refusal(503, "The service is starting or stopping. Try again shortly."));
        } else if (!config.token.isEmpty() && !context.normalizedPath().startsWith("/health/") && !hasToken(context)) {
            context.response().putHeader("WWW-Authenticate", "Bearer");
            refuse(
                    context,
                    new Refusal(401, "Send the header \"Authorization: Bearer\" with the value of http.token."));
        } else if (context.request().method().name().equals("PUT")
                && (type.startsWith("application/x-www-form-urlencoded") || type.startsWith("multipart/"))) {
            refuse(
                    context,
                    new Refusal(
                            415,
                            "The body is marked as a form. Send the document itself, with the header"
                                    + " \"Content-Type: application/json\", or application/octet-stream for a workbook."));
        } else {
            context.next();
        }
    }

    private boolean hasToken(RoutingContext context) {
        String given = Objects.toString(context.request().getHeader("Authorization"), "")
                .replaceFirst("(?i)^bearer +", "Bearer ");
        return MessageDigest.isEqual(
                given.getBytes(StandardCharsets.UTF_8), ("Bearer " + config.token).getBytes(StandardCharsets.UTF_8));
    }

    private static Refusal noRoute(VertxPlatformHttpRouter router, RoutingContext context) {
        String allowed = router.getRoutes().stream()
                .filter(route -> context.normalizedPath().equals(route.getPath()) && route.methods() != null)
                .flatMap(route -> route.methods().stream())
                .map(Object::toString)
                .collect(Collectors.joining(", "));
        if (!allowed.isEmpty()) {
            context.response().putHeader("Allow", allowed);
            return new Refusal(
                    405,
                    "This path takes " + allowed + ", not " + context.request().method() + ".");
        }
        return new Refusal(404, "There is nothing at this path. The lists are at /api/v1/dispatch.");
    }

    private static void fail(RoutingContext context) {
        int status = context.statusCode();
        if (status == 413) {
            refuse(
                    context,
                    new Refusal(
                            status,
                            "The body is larger than " + LARGEST_BODY_MB + " MB. Send the tables one at a time."));
        } else if (status == 400 || context.failure() instanceof IllegalArgumentException) {
            refuse(context, new Refusal(400, "The request is malformed. Check its URL encoding and headers."));
        } else {
            refuse(context, Refusal.of(context.failure()));
        }
    }

    private static void refuse(RoutingContext context, Refusal refusal) {
        if (!context.response().headWritten()) {
            context.request().resume();
            context.response()
                    .setStatusCode(refusal.status)
                    .putHeader("Content-Type", Refusal.MEDIA_TYPE)
                    .end(refusal.json());
        }
    }

    private static VertxPlatformHttpServerConfiguration configuration(Config config) {
        VertxPlatformHttpServerConfiguration configuration = new VertxPlatformHttpServerConfiguration();
        configuration.setBindHost(config.host);
        configuration.setBindPort(config.port);
        configuration.setMaxBodySize(LARGEST_BODY_MB * 1024L * 1024);
        configuration.getBodyHandler().setHandleFileUploads(false);
        return configuration;
    }

    private static Unavailable cannotListen(Config config, IOException cause) {
        return new Unavailable(
                "The service cannot listen on " + config.host + ":" + config.port + " (" + cause.getMessage()
                        + "). Choose another port, as with --set http.port=" + (config.port % 65_535 + 1) + ".",
                cause);
    }
}
