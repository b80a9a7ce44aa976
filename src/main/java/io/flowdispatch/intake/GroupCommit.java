package io.flowdispatch.intake;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lets callers that arrive together, as HTTP requests do, share one transaction, and so one wait for the disk. Whoever comes first does the work
 * for all that are waiting by then.
 */
final class GroupCommit<T, R> {
    private record Waiting<T, R>(List<T> items, CompletableFuture<List<R>> results) {}

    private final Function<List<T>, List<R>> work;
    private final Queue<Waiting<T, R>> queue = new ConcurrentLinkedQueue<>();

    /** Completes when the caller that is at work has finished; null while none is. */
    private final AtomicReference<@Nullable CompletableFuture<Void>> turn = new AtomicReference<>();

    /** The work gives a result for each item, in order. */
    GroupCommit(Function<List<T>, List<R>> work) {
        this.work = work;
    }

    /** Returns once the items are committed, or throws what their transaction threw. */
    List<R> commit(List<T> items) {
        Waiting<T, R> own = new Waiting<>(items, new CompletableFuture<>());
        queue.add(own);
        // No lock is held over the work. Callers that are served would wait for it too, instead of bringing the next
        // group.
        while (!own.results().isDone()) {
            CompletableFuture<Void> mine = new CompletableFuture<>();
            CompletableFuture<Void> other = turn.compareAndExchange(null, mine);
            if (other != null) {
                other.join();
                continue;
            }
            try {
                commitAll();
            } finally {
                turn.set(null);
                mine.complete(null);
            }
        }
        try {
            return own.results().join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : e;
        }
    }

    private void commitAll() {
        List<Waiting<T, R>> group = new ArrayList<>();
        for (Waiting<T, R> next = queue.poll(); next != null; next = queue.poll()) {
            group.add(next);
        }
        try {
            Iterator<R> results = work.apply(group.stream()
                            .flatMap(each -> each.items().stream())
                            .toList())
                    .iterator();
            group.forEach(each -> each.results()
                    .complete(
                            each.items().stream().map(unused -> results.next()).toList()));
        } catch (RuntimeException | Error e) {
            group.forEach(each -> each.results().completeExceptionally(e));
        }
    }
}
