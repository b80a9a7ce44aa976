package io.flowdispatch.cli;

import io.flowdispatch.service.Service;
import java.time.Clock;
import picocli.CommandLine.Command;

@Command(
        name = "serve",
        description = "Run the service: the sources, the runs, the sinks, the HTTP API and the web page.")
final class ServeCommand extends ServiceCommand {
    @Override
    public Integer call() throws InterruptedException {
        start(new Service(settings.load(), Clock.systemUTC()));
        return serveUntilStopped();
    }
}
