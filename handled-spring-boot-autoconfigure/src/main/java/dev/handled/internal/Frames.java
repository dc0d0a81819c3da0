package dev.handled.internal;

import java.util.Arrays;
import java.util.List;

/** Reads an exception's stack, for types that mean different things in different places. */
public final class Frames {

    /** These only carry out what another asks of them. */
    private static final List<String> PLATFORM = List.of("java.", "javax.", "jdk.", "sun.", "okio.");

    private Frames() {}

    /** Whether the first code on the stack that is not the platform's is in one of these packages. */
    public static boolean madeBy(Throwable error, String... packages) {
        return Arrays.stream(error.getStackTrace())
                .filter(frame -> !isIn(frame, PLATFORM))
                .limit(1)
                .anyMatch(frame -> isIn(frame, List.of(packages)));
    }

    /** Whether any class on the stack has a name that starts with one of these. */
    public static boolean include(Throwable error, String... prefixes) {
        return Arrays.stream(error.getStackTrace()).anyMatch(frame -> isIn(frame, List.of(prefixes)));
    }

    private static boolean isIn(StackTraceElement frame, List<String> prefixes) {
        return prefixes.stream().anyMatch(frame.getClassName()::startsWith);
    }
}
