package io.flowdispatch.solver;

import io.flowdispatch.flowshop.Instance;
import java.util.List;
import java.util.Optional;

/**
 * A search algorithm. Implementations keep no state between searches. One in a jar on the class path is found through
 * {@link ServiceLoader}.
 */
public interface Solver {
    /** The name that users choose it by. */
    String name();

    /** Who published the method. */
    String source();

    /** A sentence or two on how it works and when to pick it. */
    String description();

    /** What a user can set; {@link Run#get} gives the values. */
    default List<Parameter<?>> parameters() {
        return List.of();
    }

    /** Why it cannot solve this instance, and what to pick instead; empty if it can. */
    default Optional<String> obstacle(Instance instance) {
        return Optional.empty();
    }

    /** Offers the search the solutions it finds, and returns when it is done or its phases are over. */
    void solve(Search search);
}
