package io.flowdispatch.planning;

import static org.assertj.core.api.Assertions.assertThat;

import io.flowdispatch.Plants;
import io.flowdispatch.plant.Order;
import io.flowdispatch.plant.Plant;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ExplanationTest {
    private static final Instant NOW = Instant.parse("2027-02-01T08:00:00Z");

    private static Explanation explain(String due) {
        Plant plant = Plants.plant("UTC", """
                machines:
                machine|work_center|calendar|family
                S|SAW|day|Q
                P|PAINT||
                shifts:
                calendar|day|start|end
                day|Mon-Fri|08:00|12:00
                downtime:
                resource|start|end
                S|2027-02-01T11:00|2027-02-01T13:00
                changeovers:
                work_center|from_family|to_family|minutes
                SAW|*|*|20
                routings:
                product|step|work_center|fixed_minutes|transfer_minutes
                P|1|SAW|90|15
                P|2|PAINT|30|
                Q|1|SAW|120|
                orders:
                order_id|product|quantity|due|release
                FIRST|Q|1||
                LATE|P|1|%s|2027-02-01T08:30
                progress:
                order_id|step|machine|started
                FIRST|1|S|2027-02-01T08:00""".formatted(due));
        return Explanation.of(
                        plant,
                        new Planner(Plants.repeatable("tardiness", 5)).plan(plant, NOW),
                        plant.order("LATE").orElseThrow())
                .orElseThrow();
    }

    @Test
    void eachMinuteGoesToItsCause() {
        Explanation why = explain("2027-02-01T12:00");
        assertThat(why.seconds().entrySet())
                .extracting(part -> part.getKey().label() + " " + part.getValue() / 60)
                .containsExactly(
                        "release 30",
                        "queueing 90",
                        "changeover 20",
                        "non_working 1200",
                        "downtime 60",
                        "transfer 15",
                        "running 120");
        assertThat(why.queues()).containsExactly(new Explanation.Wait("SAW", "S", "FIRST", 90 * 60));
        assertThat(why.end()).isEqualTo("2027-02-02T09:35Z");
        assertThat(why.endAlone()).isEqualTo("2027-02-01T10:45Z");
    }

    @Property(tries = 40, seed = "6")
    void thePartsAddUpAndRunningIsWhatTheRoutingsSay(@ForAll long seed) {
        Plant plant = RandomPlant.of(new Random(seed), RandomPlant.Shape.ANYTHING, 10, true);
        Plan plan = new Planner(Plants.repeatable(Planner.DEFAULT_OBJECTIVE, 2)).plan(plant, RandomPlant.NOW);
        for (Order order : plant.orders()) {
            List<Operation> rows = plan.operations().stream()
                    .filter(row -> row.orderId().equals(order.id()))
                    .toList();
            Optional<Explanation> found = Explanation.of(plant, plan, order);
            assertThat(found.isPresent()).isEqualTo(!rows.isEmpty());
            found.ifPresent(why -> {
                assertThat(why.seconds().values()).allMatch(part -> part >= 0);
                assertThat(why.seconds().values().stream()
                                .mapToLong(part -> part)
                                .sum())
                        .isEqualTo(Duration.between(why.from(), why.end()).toSeconds());
                assertThat(why.queues().stream()
                                .mapToLong(Explanation.Wait::seconds)
                                .sum())
                        .isEqualTo(why.seconds().get(Explanation.Cause.QUEUEING));
                if (plant.progress(order).isEmpty()) {
                    assertThat(why.seconds().get(Explanation.Cause.RUNNING))
                            .isEqualTo(rows.stream()
                                    .mapToLong(row -> plant.route(order.product())
                                            .get(row.step().intValue() - 1)
                                            .on(row.machine())
                                            .runSeconds(order.quantity()))
                                    .sum());
                }
            });
        }
    }
}
