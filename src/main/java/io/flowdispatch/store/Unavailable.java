package io.flowdispatch.store;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Something that the service needs is out of reach. The message says what, and how to mend it. */
public final class Unavailable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Unavailable(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** The message of the innermost cause, on one line. That is the one that knows what went wrong. */
    public static String reason(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null && !(cause instanceof Unavailable) && !(cause instanceof SQLException)) {
            cause = cause.getCause();
        }
        boolean speaksForItself = cause.getMessage() != null && !(cause instanceof java.nio.file.FileSystemException);
        return (speaksForItself ? String.valueOf(cause.getMessage()) : cause.toString())
                .strip()
                .replaceAll("\\s*\\R\\s*", " ");
    }
}
