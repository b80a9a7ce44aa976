package io.flowdispatch.cli;

import io.flowdispatch.service.Service;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "serve", description = "Run the service: the nightly run, the sinks and the HTTP API.")
final class ServeCommand extends ServiceCommand {
    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "Settings to lay over config/flowdispatch.properties.")
    private @Nullable Path file;

    @Override
    public Integer call() throws InterruptedException {
        start(new Service(settings(file == null ? List.of() : List.of(file)), Clock.systemUTC()));
        return serveUntilStopped();
    }
}
