package io.flowdispatch.plant;

import java.util.List;

/** Work centres that routings join, with their machines. No order leaves its line, so each is solved on its own. */
public record Line(String name, List<Machine> machines) {
    public boolean has(String machine) {
        return machines.stream().anyMatch(each -> each.name().equals(machine));
    }
}
