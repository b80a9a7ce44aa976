package io.flowdispatch.plant;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;

/**
 * A step of a product's route.
 *
 * @param rows the routing rows for it
 * @param byMachine the machines that can do it, each with the row that gives its times; may be empty
 */
public record Step(BigDecimal number, List<Routing> rows, Map<String, Routing> byMachine) {
    /** The row for a machine that can do this step. */
    public Routing on(String machine) {
        return requireNonNull(byMachine.get(machine), machine);
    }
}
