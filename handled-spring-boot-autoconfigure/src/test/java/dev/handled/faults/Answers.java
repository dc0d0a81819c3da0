package dev.handled.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.HandleRegistry;
import dev.handled.outcome.FailureReporter;
import dev.handled.outcome.Outcome;
import dev.handled.retry.Retrier;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.AbstractStringAssert;

/** Sums up what a failure comes to. */
final class Answers {

    private Answers() {}

    /** Gives the status, the wait, and the attempts of a plain and of an idempotent retrier, which are 1 with a wait. */
    static AbstractStringAssert<?> assertOf(HandleRegistry registry, Throwable failure) {
        Outcome outcome = Outcome.of(registry, failure);
        Retrier hasty = Retrier.builder(registry)
                .budget(Duration.ofSeconds(5))
                .backOff(Duration.ZERO, Duration.ZERO)
                .build();
        assertThat(outcome.message()).isEmpty();
        return assertThat(outcome.status()
                        + (outcome.retryable() ? " retryable" : "")
                        + outcome.retryAfter()
                                .map(wait -> " " + wait.toSeconds() + "s")
                                .orElse("")
                        + ", attempts " + attempts(hasty, failure) + " and " + attempts(hasty.idempotent(), failure))
                .as("%s", FailureReporter.causes(failure));
    }

    private static int attempts(Retrier retrier, Throwable failure) {
        AtomicInteger attempts = new AtomicInteger();
        assertThatThrownBy(() -> retrier.call(() -> {
                    attempts.incrementAndGet();
                    throw (Exception) failure;
                }))
                .isSameAs(failure);
        return attempts.get();
    }
}
