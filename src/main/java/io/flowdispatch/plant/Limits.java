package io.flowdispatch.plant;

import java.time.Duration;

/** The most that any input may hold. Each is well above real use, and low enough to be refused in a small heap. */
public final class Limits {
    /** For a request, a message or a file. */
    public static final int FILE_BYTES = 32 << 20;

    /** For all parts of a workbook together. */
    public static final long UNPACKED_BYTES = 4L * FILE_BYTES;

    /** For one run of the solver. */
    public static final Duration BUDGET = Duration.ofHours(12);

    /** Being worked out at one time, on one node. */
    public static final int WHAT_IFS = 2;

    private Limits() {}

    public static String megabytes(long bytes) {
        return (bytes >> 20) + " MB";
    }
}
