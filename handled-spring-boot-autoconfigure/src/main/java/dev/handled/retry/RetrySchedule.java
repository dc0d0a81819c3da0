package dev.handled.retry;

import dev.handled.HandleRegistry;
import dev.handled.internal.exception.AlreadyRetried;
import dev.handled.internal.model.RetrySignal;
import dev.handled.outcome.Outcome;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Counts the attempts of one call and computes their delays. The attempts never overlap. */
final class RetrySchedule {

    record Limits(int maxAttempts, Duration budget, Duration initialBackOff, Duration maxBackOff) {}

    /** The enclosing {@link Retrier}'s schedule, if any. */
    static final ThreadLocal<@Nullable RetrySchedule> ENCLOSING = new ThreadLocal<>();

    private final HandleRegistry registry;
    private final Limits limits;
    private final boolean idempotent;
    private final long started = System.nanoTime();
    private int attempts;
    private boolean backingOff;

    /** The retries of a client inside the attempt that is running. They count as attempts, so that the two do not multiply. */
    private int retriesInside;

    RetrySchedule(HandleRegistry registry, Limits limits, boolean idempotent) {
        this.registry = registry;
        this.limits = limits;
        this.idempotent = idempotent;
    }

    /** Returns the outcome of a failure for which another attempt can help and is safe, or null. */
    static @Nullable Outcome retryable(HandleRegistry registry, Throwable failure, boolean idempotent) {
        if (failure instanceof Error
                || registry.handle(failure, InterruptedException.class).isPresent()
                || registry.handleAll(failure, RetrySignal.class).contains(RetrySignal.DO_NOT_RETRY)) {
            return null;
        }
        Outcome outcome = Outcome.of(registry, failure);
        return outcome.canRetry(idempotent) ? outcome : null;
    }

    /** Returns the whole milliseconds to wait before the next attempt, or null to give up. */
    @Nullable
    Duration delayAfter(Throwable failure) {
        return delayAfter(failure, 0, false);
    }

    /**
     * Does the same for the client policy.
     *
     * @param innerRetries how often an interceptor retried within the failed attempt, and would within the next
     * @param otherInstance whether the stated delay binds only an instance that the next attempt can avoid
     */
    @Nullable
    Duration delayAfter(Throwable failure, int innerRetries, boolean otherInstance) {
        attempts += 1 + innerRetries + Math.max(retriesInside, ClientRetryCount.before(failure));
        retriesInside = 0;
        Outcome outcome =
                attempts + innerRetries < limits.maxAttempts() ? retryable(registry, failure, idempotent) : null;
        if (outcome == null) {
            return null;
        }

        Duration stated = outcome.minimumRetryDelay().orElse(null);
        backingOff = stated == null;
        if (stated != null && !otherInstance) {
            return delayFor(stated, stated);
        }
        double ceiling =
                Math.min(Math.scalb(millis(limits.initialBackOff()), attempts - 1), millis(limits.maxBackOff()));
        return within(ceiling * (1 - ThreadLocalRandom.current().nextDouble() / 2), millisLeft());
    }

    /** Whether the last delay was a back-off, and not one that the failure stated. */
    boolean isBackingOff() {
        return backingOff;
    }

    /** Marks the last failure of a call that was retried, so that this service's callers do not retry it again. */
    void giveUp(Throwable failure) {
        if (attempts > 1) {
            AlreadyRetried.mark(failure);
        }
    }

    /** Adds up to a tenth of the whole delay as jitter, so that the waiting callers do not all return at once. */
    @Nullable
    Duration delayFor(Duration remaining, Duration whole) {
        double left = millisLeft();
        double spread =
                millis(remaining) + millis(whole) * ThreadLocalRandom.current().nextDouble() / 10;
        return within(Math.max(millis(remaining), Math.min(spread, left)), left);
    }

    /** Notes a client's retries inside the running attempt, unless they would be more attempts than are left. */
    boolean allowsInside(int retries) {
        if (attempts + retries >= limits.maxAttempts()) {
            return false;
        }
        retriesInside = retries;
        return true;
    }

    private double millisLeft() {
        return millis(limits.budget()) - (System.nanoTime() - started) / 1e6;
    }

    private static @Nullable Duration within(double delay, double left) {
        return delay <= left ? Duration.ofMillis((long) Math.ceil(delay)) : null;
    }

    private static double millis(Duration span) {
        return span.toSeconds() * 1e3 + span.toNanosPart() / 1e6;
    }
}
