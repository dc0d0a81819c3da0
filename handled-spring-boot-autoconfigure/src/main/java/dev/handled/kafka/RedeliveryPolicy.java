package dev.handled.kafka;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.util.Assert;

/** The {@code handled.kafka} settings: which failures are redelivered, and when. */
record RedeliveryPolicy(
        boolean idempotent,
        @DefaultValue("true") boolean repeatTransactions,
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
    Duration delayAfter(ListenerFailure failure, int attempts, Duration sinceTheFirst) {
        Duration backOff = backOff(attempts);
        Duration delay = failure.outcome()
                .minimumRetryDelay()
                .filter(stated -> stated.compareTo(backOff) > 0)
                .orElse(backOff);
        return failure.canRedeliver(idempotent)
                        && (repeatTransactions || !failure.afterCommit())
                        && attempts < maxAttempts
                        && delay.compareTo(budget.minus(sinceTheFirst)) <= 0
                ? delay
                : null;
    }

    /** Returns a clause for the log that names the setting, if another value of one would have had the record redelivered. */
    String explainDeadLetter(ListenerFailure failure) {
        if (failure.canRedeliver(idempotent)) {
            return failure.afterCommit() && !repeatTransactions
                    ? ", as handled.kafka.repeat-transactions is false"
                    : ", as a redelivery would exceed handled.kafka.max-attempts or handled.kafka.budget";
        }
        return failure.canRedeliver(true) ? ", as it may have taken effect and handled.kafka.idempotent is false" : "";
    }

    Duration backOff(int attempts) {
        return Duration.ofMillis(
                (long) Math.min(initialBackOff.toMillis() * Math.pow(2, attempts - 1), (double) maxBackOff.toMillis()));
    }
}
