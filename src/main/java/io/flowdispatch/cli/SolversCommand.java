package io.flowdispatch.cli;

import io.flowdispatch.solver.Solver;
import picocli.CommandLine.Command;

@Command(name = "solvers", description = "List the solvers.")
final class SolversCommand extends Subcommand {
    @Override
    public Integer call() {
        Solver.all().forEach(solver -> out().printf("%-8s %s%n", solver.name(), solver.description()));
        return Main.DONE;
    }
}
