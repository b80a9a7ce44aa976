package io.flowdispatch.cli;

import io.flowdispatch.format.Tables;
import io.flowdispatch.plant.BadInput;
import io.flowdispatch.plant.Plant;
import io.flowdispatch.plant.Times;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The plant that {@code plan} and {@code check} read, and the moment at which they look at it. */
final class PlantOptions {
    @Parameters(paramLabel = "PLANT", description = "A folder of CSV files, a JSON document or an xlsx workbook.")
    private Path path = Path.of("");

    @Option(
            names = "--now",
            paramLabel = "TIME",
            description = "Plan from this moment, as in 2027-01-11T06:00. Default: now.")
    private @Nullable String now;

    @Option(names = "--zone", paramLabel = "ZONE", description = "The plant's time zone. Default: this computer's.")
    private ZoneId zone = ZoneId.systemDefault();

    /** Reads the plant, and prints its notices, which may explain its errors. */
    Plant read(Instant moment, PrintWriter err) {
        Tables tables = Tables.read(path);
        tables.notices().forEach(notice -> err.println("Notice: " + notice));
        Plant plant = Plant.of(tables.sheets(), zone);
        plant.notices(moment).forEach(notice -> err.println("Notice: " + notice));
        return plant;
    }

    Instant now() {
        try {
            return now == null ? Clock.systemUTC().instant() : Times.start(now, zone);
        } catch (IllegalArgumentException e) {
            throw new BadInput("--now", String.valueOf(e.getMessage()));
        }
    }
}
