package dev.handled.internal;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Searches a chain of causes, which may lead in a circle and whose {@code getCause()} may throw. */
public final class Causes {

    /** A search ends at this link. */
    public static final int LIMIT = 1_000;

    private Causes() {}

    /** Whether the error or one of its causes passes the test. */
    public static boolean any(Throwable error, Predicate<Throwable> test) {
        return first(error, test) != null;
    }

    /** Returns the outermost link that passes the test. */
    public static @Nullable Throwable first(Throwable error, Predicate<Throwable> test) {
        Throwable link = error;
        for (int depth = 0; link != null && depth < LIMIT; depth++, link = next(link)) {
            if (test.test(link)) {
                return link;
            }
        }
        return null;
    }

    /** Returns the cause, or null where there is none or it cannot be had. */
    public static @Nullable Throwable next(Throwable error) {
        try {
            return error.getCause();
        } catch (RuntimeException broken) {
            return null;
        }
    }
}
