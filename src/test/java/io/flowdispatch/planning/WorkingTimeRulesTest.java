package io.flowdispatch.planning;

import static io.flowdispatch.planning.Cases.plan;
import static io.flowdispatch.planning.Cases.rows;
import static org.assertj.core.api.Assertions.assertThat;

import io.flowdispatch.flowshop.Term;
import java.time.OffsetDateTime;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkingTimeRulesTest {
    private static final String ONE_ORDER = """
            machines:
            machine|work_center|calendar
            M|W|c
            routings:
            product|step|work_center|fixed_minutes
            P|1|W|%d
            orders:
            order_id|product|quantity
            1|P|1
            shifts:
            calendar|day|start|end
            %s
            downtime:
            resource|start|end
            %s
            """;

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = ';', textBlock = """
            a break; UTC; 2027-02-01T10:00; 180; c|Mon-Fri|7:00|11:30/c|Mon-Fri|12:15|16:00; ; 2027-02-01T10:00Z; 2027-02-01T13:45Z
            ends with the shift; UTC; 2027-02-01T05:00; 480; c|Mon-Fri|06:00|14:00; ; 2027-02-01T06:00Z; 2027-02-01T14:00Z
            starts with the next; UTC; 2027-02-01T14:00; 60; c|Mon-Fri|06:00|14:00; ; 2027-02-02T06:00Z; 2027-02-02T07:00Z
            a night's end; UTC; 2027-02-06T04:00; 150; c|Mon-Fri|21:00|05:00; ; 2027-02-06T04:00Z; 2027-02-08T22:30Z
            overlapping shifts; UTC; 2027-02-01T06:00; 600; c|Mon|06:00|12:00/c|Mon|10:00|16:00; ; 2027-02-01T06:00Z; 2027-02-01T16:00Z
            overtime; UTC; 2027-02-06T00:00; 300; c|Mon-Fri|06:00|14:00/c|2027-02-06|08:00|12:00; ; 2027-02-06T08:00Z; 2027-02-08T07:00Z
            over the week's end; UTC; 2027-02-02T00:00; 1500; c|Sat-Mon|00:00|24:00; ; 2027-02-06T00:00Z; 2027-02-07T01:00Z
            a holiday; Asia/Tokyo; 2027-02-10T15:00; 120; c|Mon-Fri|08:00|16:00; *|2027-02-11|2027-02-11; 2027-02-10T15:00+09:00; 2027-02-12T09:00+09:00
            overlapping stops; UTC; 2027-02-01T06:00; 120; c|Mon|06:00|14:00; M|2027-02-01T07:00|2027-02-01T09:00/W|2027-02-01T08:00|2027-02-01T10:00; 2027-02-01T06:00Z; 2027-02-01T11:00Z
            a night of 7 hours; America/New_York; 2027-03-13T20:00; 450; c|Sat,Sun|22:00|06:00; ; 2027-03-13T22:00-05:00; 2027-03-14T22:30-04:00
            a night of 9 hours; Europe/London; 2027-10-30T20:00; 540; c|Sat,Sun|22:00|06:00; ; 2027-10-30T22:00+01:00; 2027-10-31T06:00Z
            """)
    void workAdvancesOnlyInWorkingTime(
            String name,
            String zone,
            String now,
            int minutes,
            String shifts,
            String stops,
            OffsetDateTime start,
            OffsetDateTime end) {
        Plan plan = plan(
                now,
                zone,
                "makespan",
                ONE_ORDER.formatted(
                        minutes,
                        shifts.replace('/', '\n'),
                        Objects.toString(stops, "").replace('/', '\n')));
        assertThat(plan.operations())
                .extracting(row -> row.start() + " " + row.end())
                .containsExactly(start + " " + end);
    }

    @Test
    void aTransferRunsOnTheClockAndASetupNeedNotWaitForTheOrder() {
        Plan plan = plan("""
                machines:
                machine|work_center|calendar
                A|A|c
                B|B|c
                routings:
                product|step|work_center|fixed_minutes|setup_minutes|transfer_minutes
                P|1|A|60||1330
                P|2|B|30|25|
                orders:
                order_id|product|quantity|release
                1|P|1|2027-02-02
                shifts:
                calendar|day|start|end
                c|Mon-Fri|08:00|16:00
                """);
        assertThat(rows(plan))
                .containsExactly("A 1/1 Tue 08:00 - Tue 09:00", "B 1/2 (Tue 15:35) Wed 08:00 - Wed 08:30");
    }

    @Test
    void aStepThatTakesNoTimeNeedsNoShift() {
        Plan plan = plan("""
                machines:
                machine|work_center|calendar
                OVEN|OVEN|
                SCAN|SCAN|c
                routings:
                product|step|work_center|fixed_minutes
                P|1|OVEN|600
                P|2|SCAN|0
                orders:
                order_id|product|quantity
                1|P|1
                shifts:
                calendar|day|start|end
                c|Mon-Fri|08:00|16:00
                """);
        assertThat(rows(plan)).endsWith("SCAN 1/2 Mon 18:00 - Mon 18:00");
    }

    @Test
    void aBareDueDateIsTheEndOfThatDayAndAFarOneIsNoTrouble() {
        Plan plan = plan(Cases.MONDAY, "Europe/Berlin", "tardiness", """
                machines:
                machine|work_center
                M|W
                routings:
                product|step|work_center|fixed_minutes
                P|1|W|970
                orders:
                order_id|product|quantity|due
                NEVER|P|1|9999-12-31
                TODAY|P|1|2027-02-01
                """);
        assertThat(plan.kpis()).containsEntry(Term.TARDINESS, 10.0);
        assertThat(plan.operations().get(0).due()).hasToString("2027-02-02T00:00+01:00");
    }
}
