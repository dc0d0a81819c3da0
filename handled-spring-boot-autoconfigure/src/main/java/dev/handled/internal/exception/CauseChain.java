package dev.handled.internal.exception;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The one way through a chain of causes, which may lead in a circle and whose {@code getCause()} may throw. */
public final class CauseChain {

    /** Nothing deeper than this link is looked at. */
    public static final int LIMIT = 1_000;

    private CauseChain() {}

    /** Returns the cause. One that cannot be had is logged once, and counts as none. */
    public static @Nullable Throwable next(Throwable error) {
        try {
            return error.getCause();
        } catch (Throwable fault) {
            CallbackFailureLog.report(
                    CallbackFailureLog.reportedFor(error), error.getClass().getName() + ".getCause()", fault);
            return null;
        }
    }

    /** Returns the outermost link that passes the test: the error, or one of its causes. */
    public static @Nullable Throwable first(Throwable error, Predicate<Throwable> test) {
        Throwable link = error;
        for (int depth = 0; link != null && depth < LIMIT; depth++, link = next(link)) {
            if (test.test(link)) {
                return link;
            }
        }
        return null;
    }

    public static boolean any(Throwable error, Predicate<Throwable> test) {
        return first(error, test) != null;
    }

    /** Lists the error and its causes, each once. */
    public static List<Throwable> of(Throwable error) {
        List<Throwable> links = new ArrayList<>();
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>(4));
        first(error, link -> !(seen.add(link) && links.add(link)));
        return links;
    }

    /** Whether code that follows the causes with no guard, as Spring's does, would overflow the stack or fail. */
    public static boolean areEndless(Throwable error) {
        try {
            return !any(error, link -> link.getCause() == null);
        } catch (RuntimeException broken) {
            return true;
        }
    }
}
