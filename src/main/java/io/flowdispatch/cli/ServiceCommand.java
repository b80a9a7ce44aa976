package io.flowdispatch.cli;

import io.flowdispatch.service.Service;
import picocli.CommandLine.Mixin;

/** What {@code serve} and {@code demo} share. */
abstract class ServiceCommand extends Subcommand {
    @Mixin
    SettingsOptions settings = new SettingsOptions();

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
