package dev.handled.internal.exception;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Traverses a cause chain safely: the chain may be cyclic, and {@code getCause()} may throw. */
public final class CauseChain {

    /** The maximum number of exceptions that are visited in one chain. */
    public static final int LIMIT = 1_000;

    private CauseChain() {}

    /** Returns the cause. If {@code getCause()} throws, logs that once and returns null. */
    public static @Nullable Throwable next(Throwable error) {
        try {
            return error.getCause();
        } catch (Throwable fault) {
            CallbackFailureLog.report(
                    CallbackFailureLog.reportedFor(error), error.getClass().getName() + ".getCause()", fault);
            return null;
        }
    }

    /** Returns the outermost exception in the chain that matches, starting with the error itself. */
    public static @Nullable Throwable first(Throwable error, Predicate<Throwable> test) {
        Throwable current = error;
        for (int depth = 0; current != null && depth < LIMIT; depth++, current = next(current)) {
            if (test.test(current)) {
                return current;
            }
        }
        return null;
    }

    public static boolean any(Throwable error, Predicate<Throwable> test) {
        return first(error, test) != null;
    }

    /** Lists the error and its causes, each once. */
    public static List<Throwable> of(Throwable error) {
        List<Throwable> chain = new ArrayList<>();
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>(4));
        first(error, current -> !(seen.add(current) && chain.add(current)));
        return chain;
    }

    /** Whether code that follows the causes with no guard, as Spring's does, would overflow the stack or fail. */
    public static boolean areEndless(Throwable error) {
        try {
            return !any(error, current -> current.getCause() == null);
        } catch (RuntimeException broken) {
            return true;
        }
    }
}
