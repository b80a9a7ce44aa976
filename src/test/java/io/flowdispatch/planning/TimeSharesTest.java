package io.flowdispatch.planning;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimeSharesTest {
    /** For each line its threads, and its time in hours. The tasks use none, so each passes its share on. */
    private static List<String> shares(int threads, double... needs) {
        return TimeShares.solve(
                needs,
                threads,
                System.nanoTime() + Duration.ofHours(12).toNanos(),
                (line, time, own) -> own + " for " + Math.round(time.toMinutes() / 60.0));
    }

    @Test
    void linesOfLikeNeedRunSideBySide() {
        assertThat(shares(4, 1, 1)).containsExactly("2 for 12", "2 for 12");
        assertThat(shares(2, 3, 2, 1, 0)).containsExactly("1 for 12", "1 for 12", "1 for 4", "1 for 0");
    }

    @Test
    void aLineThatNeedsMostGetsAllThreads() {
        assertThat(shares(2, 11, 1)).containsExactly("2 for 12", "2 for 1");
    }
}
