package io.flowdispatch.solver;

import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Collectors;

/** A search algorithm, found through {@link ServiceLoader}. */
public interface Solver {
    /** The name that users choose it by. */
    String name();

    /** One line on how it works and when to pick it. */
    String description();

    /** Offers the search every better solution it finds, and returns when done or when its phases are over. */
    void solve(Search search);

    /** All solvers on the class path, by name. */
    static List<Solver> all() {
        return ServiceLoader.load(Solver.class, Solver.class.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get)
                .sorted(Comparator.comparing(Solver::name))
                .toList();
    }

    static Solver named(String name) {
        List<Solver> solvers = all();
        return solvers.stream()
                .filter(solver -> solver.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("\"" + name + "\" is not a solver. Choose from "
                        + solvers.stream().map(Solver::name).collect(Collectors.joining(", ")) + "."));
    }
}
