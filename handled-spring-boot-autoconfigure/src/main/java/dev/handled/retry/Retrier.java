package dev.handled.retry;

import dev.handled.HandleRegistry;
import dev.handled.property.Effect;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.core.retry.RetryException;
import org.springframework.core.retry.RetryPolicy;
import org.springframework.core.retry.RetryTemplate;
import org.springframework.util.Assert;
import org.springframework.util.backoff.BackOff;
import org.springframework.util.backoff.BackOffExecution;

/**
 * Retries a call whose failure is retryable: never sooner than its {@code Retry-After}, and otherwise with jittered
 * exponential back-off. Inject the bean:
 *
 * <pre>{@code
 * Quote quote = retrier.call(() -> pricing.quote(order));
 * }</pre>
 *
 * <p>It never repeats a call whose {@link Effect} is unknown, unless it is {@link #idempotent()}. It is immutable and
 * thread-safe.
 *
 * <p>It adds up to a tenth to a {@code Retry-After}, so that callers spread out. A JDBC batch outside a transaction
 * counts as several steps, and is not safe to retry.
 *
 * @since 0.1.0
 */
public final class Retrier {

    private final RetrySchedule.Limits limits;
    private final HandleRegistry registry;
    private final boolean idempotent;
    private final Duration requestBudget;

    private Retrier(HandleRegistry registry, RetrySchedule.Limits limits, boolean idempotent, Duration requestBudget) {
        this.requestBudget = requestBudget;
        this.registry = registry;
        this.limits = limits;
        this.idempotent = idempotent;
    }

    /** Starts from 3 attempts, a budget of 30 s, and a back-off from 200 ms to 5 s. */
    public static Builder builder(HandleRegistry registry) {
        Assert.notNull(registry, "'registry' must not be null");
        return new Builder(registry);
    }

    /** Returns a retrier for calls that do no harm when they happen twice. It also retries one that timed out or was cut off. */
    public Retrier idempotent() {
        return new Retrier(registry, limits, true, requestBudget);
    }

    /**
     * Makes the call, and sleeps between attempts. It gives up at once if the next delay would exceed the budget, or if
     * the thread is interrupted; the interrupt flag stays set.
     *
     * @throws X the last failure itself, so that its retry delay reaches this service's caller
     */
    public <T extends @Nullable Object, X extends Exception> T call(Call<T, X> call) throws X {
        Assert.notNull(call, "'call' must not be null");
        RetrySchedule schedule = schedule();
        RetrySchedule outer = RetrySchedule.ENCLOSING.get();
        RetrySchedule.ENCLOSING.set(schedule);
        try {
            return new RetryTemplate(new Policy(schedule)).execute(call::call);
        } catch (RetryException exhausted) {
            schedule.giveUp(exhausted.getCause());
            throw Retrier.<X>lastFailure(exhausted.getCause());
        } finally {
            RetrySchedule.ENCLOSING.set(outer);
        }
    }

    HandleRegistry registry() {
        return registry;
    }

    RetrySchedule schedule() {
        return schedule(idempotent);
    }

    /** The client policy's default budget while a request is being served. */
    Duration requestBudget() {
        return requestBudget;
    }

    RetrySchedule schedule(boolean idempotent, Duration budget) {
        return new RetrySchedule(
                registry,
                new RetrySchedule.Limits(limits.maxAttempts(), budget, limits.initialBackOff(), limits.maxBackOff()),
                idempotent);
    }

    RetrySchedule schedule(boolean idempotent) {
        return new RetrySchedule(registry, limits, idempotent);
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // the call throws X or something unchecked
    private static <X extends Exception> X lastFailure(Throwable failure) {
        if (failure instanceof Error fatal) {
            throw fatal;
        }
        return (X) failure;
    }

    /** A call that may throw a checked exception. */
    @FunctionalInterface
    public interface Call<T extends @Nullable Object, X extends Exception> {
        T call() throws X;
    }

    /** A back-off cannot see the failure, but the template asks {@code shouldRetry} just before it, on one thread. */
    private static final class Policy implements RetryPolicy {

        private final RetrySchedule schedule;
        private long delayMillis = BackOffExecution.STOP;

        Policy(RetrySchedule schedule) {
            this.schedule = schedule;
        }

        @Override
        public boolean shouldRetry(Throwable failure) {
            Duration delay = Thread.currentThread().isInterrupted() ? null : schedule.delayAfter(failure);
            delayMillis = delay != null ? delay.toMillis() : BackOffExecution.STOP;
            return delay != null;
        }

        @Override
        public BackOff getBackOff() {
            return () -> () -> delayMillis;
        }
    }

    /** Sets the limits of a retrier. */
    public static final class Builder {

        private final HandleRegistry registry;
        private int maxAttempts = 3;
        private Duration budget = Duration.ofSeconds(30);
        private Duration requestBudget = Duration.ofSeconds(2);
        private Duration initialBackOff = Duration.ofMillis(200);
        private Duration maxBackOff = Duration.ofSeconds(5);

        private Builder(HandleRegistry registry) {
            this.registry = registry;
        }

        /** Sets how often to call at most, the first call included. */
        public Builder maxAttempts(int maxAttempts) {
            Assert.isTrue(maxAttempts >= 1, () -> "'maxAttempts' must be at least 1, but is " + maxAttempts);
            this.maxAttempts = maxAttempts;
            return this;
        }

        /** Sets the time after the first call's start beyond which no attempt starts. It does not cut a call short. */
        public Builder budget(Duration budget) {
            Assert.isTrue(!budget.isNegative(), () -> "'budget' must not be negative, but is " + budget);
            this.budget = budget;
            this.requestBudget = budget;
            return this;
        }

        /**
         * Sets the delay for failures that state none. It doubles from the first to the second value, less up to half
         * as jitter.
         */
        public Builder backOff(Duration initial, Duration max) {
            Assert.isTrue(
                    !initial.isNegative() && initial.compareTo(max) <= 0,
                    () -> "The initial back-off must be between zero and the maximum, " + max + ", but is " + initial);
            this.initialBackOff = initial;
            this.maxBackOff = max;
            return this;
        }

        public Retrier build() {
            return new Retrier(
                    registry,
                    new RetrySchedule.Limits(maxAttempts, budget, initialBackOff, maxBackOff),
                    false,
                    requestBudget);
        }
    }
}
