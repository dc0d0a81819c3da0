package dev.handled.kafka;

import dev.handled.outcome.Outcome;
import dev.handled.property.Effect;
import dev.handled.property.RetryHint;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.util.Assert;

/** The {@code handled.kafka} settings: which failures are redelivered, and when. */
record RedeliveryPolicy(
        boolean idempotent,
        @DefaultValue("30") int maxAttempts,

        @DefaultValue("1h") @DurationUnit(ChronoUnit.SECONDS)
        Duration budget,

        @DefaultValue("1s") @DurationUnit(ChronoUnit.SECONDS)
        Duration initialBackOff,

        @DefaultValue("1m") @DurationUnit(ChronoUnit.SECONDS)
        Duration maxBackOff) {

    RedeliveryPolicy {
        Assert.isTrue(maxAttempts >= 1, "handled.kafka.max-attempts must be at least 1");
        Assert.isTrue(!budget.isNegative(), "handled.kafka.budget must not be negative");
        Assert.isTrue(
                initialBackOff.toMillis() > 0 && initialBackOff.compareTo(maxBackOff) <= 0,
                "handled.kafka.initial-back-off must be positive, and at most max-back-off");
    }

    /** Returns the delay before the next delivery, or null if the record goes to the dead-letter topic. */
    @Nullable
    Duration delayAfter(Outcome failure, int attempts, Duration sinceTheFirst) {
        Duration delay = failure.retryAfter().filter(stated -> !stated.isZero()).orElseGet(() -> backOff(attempts));
        return mayBeRepeated(failure)
                        && attempts < maxAttempts
                        && sinceTheFirst.plus(delay).compareTo(budget) <= 0
                ? delay
                : null;
    }

    Duration backOff(int attempts) {
        return Duration.ofMillis(
                (long) Math.min(initialBackOff.toMillis() * Math.pow(2, attempts - 1), (double) maxBackOff.toMillis()));
    }

    private boolean mayBeRepeated(Outcome failure) {
        Effect effect = failure.effect().orElse(null);
        if (effect == Effect.UNKNOWN) {
            return idempotent && failure.retryHint().map(RetryHint::retryable).orElse(true);
        }
        // A called service that tells its callers not to retry may have written something.
        return failure.retryable() && (idempotent || effect == Effect.NONE || !failure.stopsAutomaticRetries());
    }
}
