package io.flowdispatch;

import static org.awaitility.Awaitility.await;

import io.flowdispatch.service.Client;
import io.flowdispatch.service.Relay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** {@code flowdispatch serve} as a process of its own, through a launcher. */
public final class Node implements AutoCloseable {
    public final Client client;
    public final Path log;

    private final ProcessBuilder command;
    private Process process;

    /** Starts nothing yet. */
    public Node(Path launcher, Path folder, Map<String, String> settings) throws IOException {
        int port = Relay.freePort();
        client = new Client("http://127.0.0.1:" + port);
        log = Files.createDirectories(folder).resolve("log");
        command = new ProcessBuilder(
                        launcher.toAbsolutePath().toString(),
                        "serve",
                        "--set",
                        "http.port=" + port,
                        "--set",
                        "data.dir=" + folder.resolve("data"))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        settings.forEach((key, value) -> command.command().addAll(List.of("--set", key + "=" + value)));
    }

    public Node withJavaOptions(String options) {
        command.environment().put("JAVA_OPTS", options);
        return this;
    }

    /** Returns at once. */
    public Node launch() throws IOException {
        process = command.start();
        return this;
    }

    /** Returns once it is ready. */
    public Node start() throws IOException {
        return launch().awaitReady();
    }

    public Node awaitReady() {
        await().atMost(Client.PATIENCE.multipliedBy(3))
                .ignoreExceptions()
                .until(() -> client.get("/health/ready").statusCode() == 200);
        return this;
    }

    public Process process() {
        return process;
    }

    /** As {@code kill -9}. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** As SIGTERM. */
    @Override
    public void close() {
        if (process != null) {
            process.destroy();
            process.onExit().join();
        }
    }
}
