package io.flowdispatch.service;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.logging.LogLevel;
import com.github.kagkarlsson.scheduler.task.ExecutionComplete;
import com.github.kagkarlsson.scheduler.task.FailureHandler.OnFailureRetryLater;
import com.github.kagkarlsson.scheduler.task.TaskInstanceId;
import com.github.kagkarlsson.scheduler.task.helper.RecurringTask;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import com.github.kagkarlsson.scheduler.task.schedule.Schedule;
import io.flowdispatch.store.Database;
import io.flowdispatch.store.RunRequests;
import io.flowdispatch.store.Trigger;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts runs, through db-scheduler. Each kind of run has one task that serves its stored requests, so no two of a
 * kind overlap. The cron task only files a request, which then waits out any outage or restart like every other.
 */
final class Triggers implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Triggers.class);
    /** A request wakes its task. This is for the rare one that comes just as a run ends. */
    private static final Duration LOOK_AGAIN = Duration.ofSeconds(5);

    private static final Duration POLL = Duration.ofMillis(250);
    private static final Duration HEARTBEAT = Duration.ofSeconds(2);
    private static final int MISSED_HEARTBEATS = 5;

    private final RunRequests requests;
    private final Config config;
    private final Clock clock;
    private final ExecutorService runners = Executors.newCachedThreadPool();
    private final Scheduler scheduler;

    /** {@code run} throws if the run is to be tried again. */
    Triggers(Database database, Config config, Clock clock, Consumer<Trigger> run) {
        requests = new RunRequests(database);
        this.config = config;
        this.clock = clock;
        List<RecurringTask<Void>> tasks = new ArrayList<>();
        tasks.add(Tasks.recurring("cron", config.nightly)
                .onFailure(new OnFailureRetryLater<>(LOOK_AGAIN))
                .execute((unusedTask, unusedContext) -> request(Trigger.NIGHTLY)));
        for (Trigger trigger : Trigger.values()) {
            tasks.add(Tasks.recurring(trigger.label(), new WhenRequested(trigger))
                    .onFailure(new OnFailureRetryLater<>(LOOK_AGAIN))
                    .execute((unusedTask, unusedContext) -> requests.pending(trigger)
                            .ifPresent(request -> {
                                run.accept(trigger);
                                requests.markServed(trigger, request);
                            })));
        }
        scheduler = Scheduler.create(database.dataSource())
                .startTasks(tasks)
                .clock(clock::instant)
                .threads(tasks.size())
                .executorService(runners)
                .pollingInterval(POLL)
                .heartbeatInterval(HEARTBEAT)
                .missedHeartbeatsLimit(MISSED_HEARTBEATS)
                .shutdownMaxWait(Duration.ofSeconds(2))
                .failureLogging(LogLevel.DEBUG, false)
                .build();
    }

    void start() {
        scheduler.start();
    }

    /** Commits a request for a run. */
    void request(Trigger trigger) {
        requests.add(trigger);
        wake(trigger);
    }

    boolean isPending(Trigger trigger) {
        return requests.pending(trigger).isPresent();
    }

    /** Brings a task forward for a committed request. It is never put back, so a stream of them cannot starve it. */
    void wake(Trigger trigger) {
        TaskInstanceId task = TaskInstanceId.of(trigger.label(), RecurringTask.INSTANCE);
        Instant soon = soon(trigger);
        try {
            scheduler
                    .getScheduledExecution(task)
                    .filter(execution -> !execution.isPicked()
                            && execution.getExecutionTime().isAfter(soon))
                    .ifPresent(unused -> scheduler.reschedule(task, soon));
        } catch (RuntimeException e) {
            LOG.debug("The {} task was not woken, and will find the request itself", trigger.label(), e);
        }
    }

    /** Interrupts the runs under way. Their requests stay pending for the next start. */
    @Override
    public void close() {
        scheduler.pause();
        runners.shutdownNow();
        scheduler.stop();
    }

    private Instant soon(Trigger trigger) {
        return clock.instant().plus(trigger == Trigger.REPLAN ? config.debounce : Duration.ZERO);
    }

    private final class WhenRequested implements Schedule {
        private final Trigger trigger;

        WhenRequested(Trigger trigger) {
            this.trigger = trigger;
        }

        @Override
        public Instant getNextExecutionTime(ExecutionComplete last) {
            return isPending(trigger) ? soon(trigger) : soon(trigger).plus(LOOK_AGAIN);
        }

        @Override
        public boolean isDeterministic() {
            return false;
        }
    }
}
