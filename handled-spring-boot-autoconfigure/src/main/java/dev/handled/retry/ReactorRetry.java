package dev.handled.retry;

import java.time.Duration;
import org.springframework.util.Assert;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.retry.Retry;

/** A {@link Retrier}'s policy for Reactor. It is a class of its own so that the retrier needs no Reactor. */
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
