package dev.handled.retry;

import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * Limits how long the {@link ClientPolicy} may wait for the calls of the current thread. A message consumer uses it to keep its
 * deadline, where it can redeliver a message instead:
 *
 * <pre>{@code
 * ThreadDelayLimit.set(Duration.ofSeconds(2));
 * try {
 *     process(messages);
 * } finally {
 *     ThreadDelayLimit.clear();
 * }
 * }</pre>
 *
 * @since 0.4.0
 */
public final class ThreadDelayLimit {

    private static final ThreadLocal<@Nullable DelayAllowance> CURRENT = new ThreadLocal<>();

    private ThreadDelayLimit() {}

    /** From now on, all delays together may take this long. A call whose delay does not fit fails at once, with that delay. */
    public static void set(Duration total) {
        Assert.isTrue(!total.isNegative(), "'total' must not be negative");
        CURRENT.set(new DelayAllowance(total));
    }

    public static void clear() {
        CURRENT.remove();
    }

    static DelayLimit current() {
        return Objects.requireNonNullElse(CURRENT.get(), DelayLimit.NONE);
    }
}
