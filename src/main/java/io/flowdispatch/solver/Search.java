package io.flowdispatch.solver;

import io.flowdispatch.flowshop.Evaluator;
import io.flowdispatch.flowshop.Instance;
import io.flowdispatch.flowshop.LowerBound;
import io.flowdispatch.flowshop.Objective;
import io.flowdispatch.flowshop.Schedule;
import io.flowdispatch.flowshop.ScheduleEditor;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One run of a solver on an instance: its budget, its threads and the best solution so far. It begins with the jobs in
 * due-date order, so there is always an answer, and the caller gets that answer on time whatever the solver is doing.
 */
public final class Search {
    private static final long REPORT_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Instance instance;
    private final Solving solving;
    private final boolean passing;
    private final long deadline;
    private final double lowerBound;
    private final CountDownLatch ended = new CountDownLatch(1);
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    private volatile double bestCost;
    private volatile Supplier<Schedule> best;

    private Search(Instance instance, Solving solving, boolean passing) {
        long start = System.nanoTime();
        this.instance = instance;
        this.solving = solving;
        this.passing = passing;
        lowerBound = LowerBound.of(instance, solving.objective());
        int[] byDue = Priorities.earliestDue(instance);
        long timingStart = System.nanoTime();
        Schedule first = Schedule.of(instance, byDue);
        best = () -> first;
        bestCost = first.cost(solving.objective());
        // Timing the last solution will take about as long as timing the first did.
        deadline = start + solving.budget().time().toNanos() - (System.nanoTime() - timingStart);
    }

    /**
     * Solves an instance.
     *
     * @param passing whether machines may take the jobs in different orders
     * @param progress is told the best value so far, several times a second, on the calling thread
     * @throws CancellationException if the calling thread is interrupted
     */
    public static Solution run(Instance instance, Solving solving, boolean passing, DoubleConsumer progress) {
        Search search = new Search(instance, solving, passing);
        if (!search.isOptimal() && search.nanosLeft() > 0) {
            search.start("solver", () -> {
                solving.solver().solve(search);
                search.ended.countDown();
            });
            search.await(progress);
        }
        Schedule schedule = search.best();
        return new Solution(schedule, schedule.cost(solving.objective()), search.lowerBound);
    }

    public Instance instance() {
        return instance;
    }

    public Objective objective() {
        return solving.objective();
    }

    public boolean allowsPassing() {
        return passing;
    }

    /** A new evaluator, for one thread. */
    public Evaluator newEvaluator() {
        return Evaluator.of(instance, solving.objective(), solving.kernel());
    }

    /** Starts a phase with this share of the time that is left, and this share of the iterations. */
    public Phase phase(double timeShare, double iterationShare) {
        Budget budget = solving.budget();
        long iterations = (long) Math.ceil(budget.iterations() * iterationShare);
        return new Phase(this, (long) (nanosLeft() * timeShare), iterations, budget.limitsIterations());
    }

    /** Runs a task once on each thread, given that thread's number and random numbers, and waits for all. */
    public void onAllThreads(BiConsumer<Integer, SplittableRandom> task) {
        SplittableRandom seeds = new SplittableRandom(solving.seed());
        List<Thread> others = new ArrayList<>();
        SplittableRandom own = seeds.split();
        for (int number = 1; number < solving.threads(); number++) {
            int thread = number;
            SplittableRandom random = seeds.split();
            others.add(start("solver-" + thread, () -> task.accept(thread, random)));
        }
        task.accept(0, own);
        try {
            for (Thread other : others) {
                other.join();
            }
        } catch (InterruptedException e) {
            throw cancelled();
        }
    }

    /** Offers an order of all jobs, at the cost that an evaluator gave it. */
    public void offer(int[] sequence, double cost) {
        if (cost < bestCost) {
            int[] copy = sequence.clone();
            accept(() -> Schedule.of(instance, copy), cost);
        }
    }

    /** Offers an editor's schedule as last kept. */
    public void offer(ScheduleEditor editor) {
        if (editor.cost() < bestCost) {
            Schedule schedule = editor.schedule();
            accept(() -> schedule, editor.cost());
        }
    }

    public double bestCost() {
        return bestCost;
    }

    public Schedule best() {
        return best.get();
    }

    boolean hasEnded() {
        return ended.getCount() == 0;
    }

    private synchronized void accept(Supplier<Schedule> schedule, double cost) {
        if (cost < bestCost) {
            best = schedule;
            bestCost = cost;
            if (isOptimal()) {
                ended.countDown();
            }
        }
    }

    private boolean isOptimal() {
        return bestCost <= lowerBound + 4 * Math.ulp(lowerBound);
    }

    private long nanosLeft() {
        return deadline - System.nanoTime();
    }

    private Thread start(String name, Runnable task) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler((unused, e) -> {
            failure.compareAndSet(null, e);
            ended.countDown();
        });
        thread.start();
        return thread;
    }

    private void await(DoubleConsumer progress) {
        try {
            while (nanosLeft() > 0 && !ended.await(Math.min(nanosLeft(), REPORT_NANOS), TimeUnit.NANOSECONDS)) {
                progress.accept(bestCost);
            }
        } catch (InterruptedException e) {
            throw cancelled();
        } finally {
            ended.countDown();
        }
        Throwable cause = failure.get();
        if (cause != null) {
            throw new IllegalStateException("The solver " + solving.solver().name() + " failed: " + cause, cause);
        }
    }

    private static CancellationException cancelled() {
        Thread.currentThread().interrupt();
        return new CancellationException("The search was interrupted.");
    }
}
