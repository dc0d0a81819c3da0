package dev.handled.retry;

import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;

/** Something around a call, such as a transaction, that limits how long the client policy may wait. */
@FunctionalInterface
interface DelayLimit {

    /** The request attribute for a {@code Supplier} of the limit, where the thread that sends the request cannot see it. */
    String ATTRIBUTE = DelayLimit.class.getName();

    DelayLimit NONE = delay -> true;

    /** Returns whether the call may wait this long, and if so counts the delay as used. */
    boolean tryWait(Duration delay);

    default DelayLimit and(DelayLimit other) {
        return delay -> tryWait(delay) && other.tryWait(delay);
    }

    /** Returns the limit in the request's attribute, else that of the calling thread's transaction. */
    static DelayLimit of(Map<String, Object> attributes) {
        return attributes.get(ATTRIBUTE) instanceof Supplier<?> given && given.get() instanceof DelayLimit limit
                ? limit
                : TransactionDelayLimits.ofCurrentThread();
    }
}
