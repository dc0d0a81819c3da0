package dev.handled.ai;

import dev.handled.Result;
import dev.handled.property.Problem;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds the errors in what a tool has returned. */
final class ToolValues {

    /** Reports an error of the tool whose value this thread is writing, and returns its problem as JSON. */
    private static final ThreadLocal<@Nullable Function<Throwable, String>> DESCRIBER = new ThreadLocal<>();

    private ToolValues() {}

    /** Returns the value of an {@code Ok}, and throws for an {@code Err} or a {@code Problem}. */
    static @Nullable Object unwrap(@Nullable Object returned) {
        if (returned instanceof Optional<?> optional
                && (optional.orElse(null) instanceof Result || optional.orElse(null) instanceof Problem)) {
            return unwrap(optional.orElseThrow());
        }
        if (returned instanceof Problem problem) {
            throw problem.toStacklessException();
        }
        return returned instanceof Result<?, ?> result ? result.orElseThrow() : returned;
    }

    /** Runs code in which Spring AI writes a tool's value, so that {@link ResultSerializers} apply to it. */
    static <T> T withProblems(Function<Throwable, String> describer, Supplier<T> writing) {
        Function<Throwable, String> outer = DESCRIBER.get();
        DESCRIBER.set(describer);
        try {
            return writing.get();
        } finally {
            DESCRIBER.set(outer);
        }
    }

    /** Returns null outside {@link #withProblems}. */
    static @Nullable Function<Throwable, String> describer() {
        return DESCRIBER.get();
    }
}
