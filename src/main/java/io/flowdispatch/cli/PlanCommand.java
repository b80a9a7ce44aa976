package io.flowdispatch.cli;

import io.flowdispatch.format.DispatchFiles;
import io.flowdispatch.planning.Plan;
import io.flowdispatch.planning.Planner;
import io.flowdispatch.plant.BadInput;
import io.flowdispatch.plant.Plant;
import io.flowdispatch.plant.Problem;
import io.flowdispatch.solver.Solving;
import io.flowdispatch.store.Unavailable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "plan",
        description = {
            "Plan a plant from files, with no database.",
            "The default objective is " + Planner.DEFAULT_OBJECTIVE + ". Exits with 3 if orders are left out."
        })
final class PlanCommand extends Subcommand {
    @Mixin
    private PlantOptions plantOptions = new PlantOptions();

    @Option(names = "--out", paramLabel = "DIR", description = "Where " + DispatchFiles.NAMES + " go. Default: out.")
    private Path folder = Path.of("out");

    @Mixin
    private SolvingOptions solvingOptions = new SolvingOptions();

    @Override
    public Integer call() {
        Solving solving = solvingOptions.toSolving(Planner.DEFAULT_OBJECTIVE);
        Instant now = plantOptions.now();
        Plant plant = plantOptions.read(err());
        createFolder();
        Plan plan;
        try (ProgressLine progress = new ProgressLine(err(), solving.budget())) {
            plan = Planner.plan(plant, now, solving, (line, best) -> progress.show("line " + line, best));
        }
        write(plan);
        Summary.print(plan, out());
        out().println("Wrote " + DispatchFiles.NAMES + " to " + folder);
        return plan.unplanned().isEmpty() ? Main.DONE : Main.ORDERS_LEFT_OUT;
    }

    private void createFolder() {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new BadInput(
                    "--out",
                    Problem.quote(folder.toString()) + " is not a folder and cannot be made one. Name another. (" + e
                            + ")");
        }
    }

    private void write(Plan plan) {
        try {
            DispatchFiles.write(plan, folder);
        } catch (IOException e) {
            throw new Unavailable(
                    "The plan cannot be written to " + folder
                            + ". Check its permissions and free space, or name another --out. (" + e + ")",
                    e);
        }
    }
}
