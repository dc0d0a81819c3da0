package dev.handled.retry;

import org.jspecify.annotations.Nullable;

/** Tells the client below what a policy does for a request. */
enum UnderPolicy {
    RETRIED,
    ONLY_HELD_BACK;

    /** A reactive connector passes a request's attributes on. */
    public static final String ATTRIBUTE = UnderPolicy.class.getName();

    /** A blocking request factory does not. */
    public static final ThreadLocal<@Nullable UnderPolicy> ON_THIS_THREAD = new ThreadLocal<>();

    public static UnderPolicy of(boolean retries) {
        return retries ? RETRIED : ONLY_HELD_BACK;
    }
}
