package dev.handled.retry;

import java.time.Duration;
import org.springframework.util.Assert;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.retry.Retry;

/**
 * Applies a {@link Retrier}'s policy to a {@code Mono} or {@code Flux}:
 *
 * <pre>{@code
 * Mono<Quote> quote = fetchQuote().retryWhen(ReactorRetry.of(retrier));
 * }</pre>
 *
 * <p>It is a separate class so that {@code Retrier} does not depend on Reactor.
 *
 * @since 0.1.0
 */
public final class ReactorRetry {

    private ReactorRetry() {}

    /** Returns the argument for {@code retryWhen}. Each subscription has its own attempts and budget. */
    public static Retry of(Retrier retrier) {
        Assert.notNull(retrier, "'retrier' must not be null");
        return Retry.from(signals -> {
            RetrySchedule schedule = retrier.schedule();
            return signals.map(Retry.RetrySignal::failure).concatMap(failure -> {
                Duration delay = schedule.delayAfter(failure);
                if (delay == null) {
                    schedule.giveUp(failure);
                    return Mono.error(failure);
                }
                return Mono.delay(delay).thenReturn(Context.of(RetrySchedule.class, schedule));
            });
        });
    }
}
