package io.flowdispatch.intake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.flowdispatch.service.Client;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class GroupCommitTest {
    private final BlockingQueue<List<Integer>> begun = new LinkedBlockingQueue<>();
    private final Semaphore mayEnd = new Semaphore(0);
    private final GroupCommit<Integer, Integer> commits = new GroupCommit<>(items -> {
        begun.add(items);
        mayEnd.acquireUninterruptibly();
        return items.stream().map(item -> 100 / item).toList();
    });

    @Test
    void callersThatWaitShareAGroupAndAreNotHeldByTheNext() throws Exception {
        Future<List<Integer>> first = call(1);
        assertThat(begun.take()).containsExactly(1);
        Future<List<Integer>> second = call(() -> commits.commit(List.of(10)), 2, 4);
        Future<List<Integer>> third = call(() -> commits.commit(List.of(10)), 5);
        mayEnd.release();
        assertThat(first.get()).containsExactly(100);
        assertThat(begun.take()).containsExactly(2, 4, 5);

        // Whichever of the two did the work is back at once with more.
        mayEnd.release();
        assertThat(begun.take()).containsOnly(10);
        assertThat(second).succeedsWithin(Client.PATIENCE).isEqualTo(List.of(50, 25));
        assertThat(third).succeedsWithin(Client.PATIENCE).isEqualTo(List.of(20));
        mayEnd.release(2);
    }

    @Test
    void aFailureReachesItsWholeGroupAndNoOther() throws Exception {
        Future<List<Integer>> before = call(1);
        List<Future<List<Integer>>> failing = List.of(call(2), call(0));
        mayEnd.release(3);
        assertThat(before.get()).containsExactly(100);
        assertThat(failing)
                .allSatisfy(each -> assertThat(each)
                        .failsWithin(Client.PATIENCE)
                        .withThrowableThat()
                        .withCauseInstanceOf(ArithmeticException.class));
        assertThat(commits.commit(List.of(4))).containsExactly(25);
    }

    private Future<List<Integer>> call(Integer... items) {
        return call(() -> {}, items);
    }

    /** Returns once the caller waits, for its turn or in the work. */
    private Future<List<Integer>> call(Runnable afterwards, Integer... items) {
        FutureTask<List<Integer>> task = new FutureTask<>(() -> commits.commit(List.of(items)));
        Thread caller = new Thread(() -> {
            task.run();
            afterwards.run();
        });
        caller.setDaemon(true);
        caller.start();
        await().until(() -> caller.getState() != Thread.State.RUNNABLE);
        return task;
    }
}
