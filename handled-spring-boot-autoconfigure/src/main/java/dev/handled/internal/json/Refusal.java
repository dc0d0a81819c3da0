package dev.handled.internal.json;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What neither version of Jackson may write. */
final class Refusal {

    private Refusal() {}

    static @Nullable Object checked(@Nullable Object value) {
        if (value instanceof Throwable
                || (value instanceof Map<?, ?> map && map.keySet().stream().anyMatch(Throwable.class::isInstance))) {
            throw new IllegalArgumentException(
                    "Refusing to write an exception, which would show its message and stack trace");
        }
        return value;
    }
}
