package dev.handled.retry;

import dev.handled.HandleRegistry;
import dev.handled.internal.StatedWait;
import dev.handled.outcome.Outcome;
import dev.handled.property.Effect;
import dev.handled.property.RetryHint;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The policy for the attempts of one call, which come one after the other. */
final class Schedule {

    record Limits(int maxAttempts, Duration budget, Duration initialBackOff, Duration maxBackOff) {}

    private final HandleRegistry registry;
    private final Limits limits;
    private final boolean idempotent;
    private final long started = System.nanoTime();
    private int attempts;

    Schedule(HandleRegistry registry, Limits limits, boolean idempotent) {
        this.registry = registry;
        this.limits = limits;
        this.idempotent = idempotent;
    }

    /** Returns the outcome of a failure for which another attempt can help and is safe, or null. */
    static @Nullable Outcome retryable(HandleRegistry registry, Throwable failure, boolean idempotent) {
        if (failure instanceof Error
                || registry.handle(failure, InterruptedException.class).isPresent()) {
            return null;
        }
        Outcome outcome = Outcome.of(registry, failure);
        if (outcome.effect().orElse(null) != Effect.UNKNOWN) {
            return outcome.retryable() ? outcome : null;
        }
        boolean refused = outcome.retryHint()
                .or(() -> registry.handle(failure, RetryHint.class))
                .filter(hint -> !hint.retryable())
                .isPresent();
        return idempotent && !refused ? outcome : null;
    }

    /** A wait that is not sent to our caller, as under a 504 of the application's own, still binds us. */
    static Optional<Duration> statedWait(HandleRegistry registry, Outcome outcome) {
        return outcome.retryAfter()
                .or(() -> registry.handle(outcome.error(), RetryHint.class).flatMap(RetryHint::retryAfter))
                .or(() -> registry.handle(outcome.error(), StatedWait.class).map(StatedWait::length));
    }

    /** Returns the whole milliseconds to wait before the next attempt, or null to give up. */
    @Nullable
    Duration delayAfter(Throwable failure) {
        attempts++;
        Outcome outcome = attempts < limits.maxAttempts() ? retryable(registry, failure, idempotent) : null;
        if (outcome == null) {
            return null;
        }
        double left = millis(limits.budget()) - (System.nanoTime() - started) / 1e6;
        double jitter = ThreadLocalRandom.current().nextDouble();
        Duration stated = statedWait(registry, outcome).orElse(null);
        double delay;
        if (stated != null) {
            // Up to a tenth more, so that all who were told the same wait do not come back together.
            delay = Math.max(millis(stated), Math.min(millis(stated) * (1 + jitter / 10), left));
        } else {
            double ceiling =
                    Math.min(Math.scalb(millis(limits.initialBackOff()), attempts - 1), millis(limits.maxBackOff()));
            delay = ceiling * (1 - jitter / 2);
        }
        return delay <= left ? Duration.ofMillis((long) Math.ceil(delay)) : null;
    }

    private static double millis(Duration span) {
        return span.toSeconds() * 1e3 + span.toNanosPart() / 1e6;
    }
}
