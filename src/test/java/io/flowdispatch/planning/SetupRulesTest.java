package io.flowdispatch.planning;

import static io.flowdispatch.planning.Cases.plan;
import static org.assertj.core.api.Assertions.assertThat;

import io.flowdispatch.flowshop.Term;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SetupRulesTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = ';', textBlock = """
            no row;                              red;   X|*|*|50;                          0
            nothing set up;                      ;      W|*|*|50;                          0
            staying is free;                     blue;  W|*|*|50/W|blue|*|60/W|*|blue|70;  0
            unless the pair is named;            blue;  W|*|*|50/*|blue|blue|7;            7
            the exact pair wins;                 red;   W|red|blue|5/W|red|*|60/W|*|*|50;  5
            the longer half wildcard;            red;   W|red|*|20/W|*|blue|30/W|*|*|50;   30
            the full wildcard;                   red;   W|green|blue|5/W|*|*|50;           50
            the work centre comes before all;    red;   W|*|*|50/*|red|blue|5;             50
            rows for all serve when none match;  red;   W|green|*|50/*|red|*|5;            5
            """)
    void theChangeoverIsLookedUpInOrder(String name, String family, String changeovers, double minutes) {
        Plan plan = plan("""
                machines:
                machine|work_center|family
                M|W|%s
                routings:
                product|step|work_center|fixed_minutes|setup_minutes|family
                P|1|W|10|100|blue
                orders:
                order_id|product|quantity
                1|P|1
                changeovers:
                work_center|from_family|to_family|minutes
                %s
                """.formatted(Objects.toString(family, ""), changeovers.replace('/', '\n')));
        assertThat(plan.kpis()).containsEntry(Term.SETUP, 100 + minutes).containsEntry(Term.MAKESPAN, 110 + minutes);
    }

    @Test
    void ordersOfOneProductRunTogetherAfterWhatTheMachineRanLast() {
        Plan plan = plan("""
                machines:
                machine|work_center|family
                M|W|A
                routings:
                product|step|work_center|fixed_minutes
                A|1|W|10
                B|1|W|10
                orders:
                order_id|product|quantity|status
                1|A|1|
                2|B|1|
                3|A|1|
                4|B|1|
                OLD|B|1|done
                changeovers:
                work_center|from_family|to_family|minutes
                *|*|*|30
                progress:
                order_id|step|machine|started|finished
                OLD|1|M|2027-02-01T07:00|2027-02-01T07:10
                """);
        assertThat(plan.operations()).extracting(Operation::family).containsExactly("B", "B", "A", "A");
        assertThat(plan.kpis()).containsEntry(Term.SETUP, 30.0);
    }
}
