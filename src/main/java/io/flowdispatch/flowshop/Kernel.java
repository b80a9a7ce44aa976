package io.flowdispatch.flowshop;

import java.util.Locale;

/** The code that evaluators run on. Both kernels give the same costs, to the last bit. */
public enum Kernel {
    /** One SIMD lane for each candidate, through {@code jdk.incubator.vector}. */
    VECTOR,
    /** Plain loops, for a JVM started without that module. */
    SCALAR;

    /** The vector kernel if this JVM was started with {@code --add-modules jdk.incubator.vector}. */
    public static Kernel best() {
        return ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent() ? VECTOR : SCALAR;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
