package io.flowdispatch.cli;

import io.flowdispatch.service.Service;
import io.flowdispatch.service.Settings;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** What {@code serve} and {@code demo} share. */
abstract class ServiceCommand extends Subcommand {
    /** The folder that holds {@code config/} and {@code routes/}; the launcher names it. */
    static final Path HOME = Path.of(System.getProperty("flowdispatch.home", ""));

    @Option(names = "--set", paramLabel = "key=value", description = "Override a setting. May be repeated.")
    private Map<String, String> overrides = new LinkedHashMap<>();

    final Settings settings(List<Path> files) {
        return Settings.load(HOME, files, System.getenv(), overrides);
    }

    /** Starts the service so that it stops with the JVM, also on a signal during the start. */
    static void start(Service service) {
        Runtime.getRuntime().addShutdownHook(new Thread(service::close, "shutdown"));
        service.start();
    }

    static int serveUntilStopped() throws InterruptedException {
        Thread.currentThread().join();
        return Main.DONE;
    }
}
