package io.flowdispatch.store;

import jakarta.persistence.LockModeType;
import java.util.OptionalLong;

/** Requests for runs. They survive a restart, and one run serves all that were made before it began. */
public final class RunRequests {
    private final Database database;

    public RunRequests(Database database) {
        this.database = database;
    }

    public void add(Trigger trigger) {
        database.transaction(entities -> ++RunRequest.lock(entities, trigger).requested);
    }

    /** The number of the latest request, if it has not been served. */
    public OptionalLong pending(Trigger trigger) {
        RunRequest request = database.transaction(entities -> RunRequest.find(entities, trigger, LockModeType.NONE));
        return request.requested > request.served ? OptionalLong.of(request.requested) : OptionalLong.empty();
    }

    public void markServed(Trigger trigger, long upTo) {
        database.transaction(entities -> {
            RunRequest request = RunRequest.lock(entities, trigger);
            request.served = Math.max(request.served, upTo);
            return request;
        });
    }
}
