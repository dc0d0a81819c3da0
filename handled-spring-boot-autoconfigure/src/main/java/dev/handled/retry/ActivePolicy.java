package dev.handled.retry;

import org.jspecify.annotations.Nullable;

/** Tells the client below what a policy does for a request. */
enum ActivePolicy {
    RETRIED,
    ONLY_HELD_BACK;

    /** A reactive connector passes a request's attributes on. */
    public static final String ATTRIBUTE = ActivePolicy.class.getName();

    /** A blocking request factory does not. */
    public static final ThreadLocal<@Nullable ActivePolicy> ON_THIS_THREAD = new ThreadLocal<>();

    public static ActivePolicy of(boolean retries) {
        return retries ? RETRIED : ONLY_HELD_BACK;
    }
}
