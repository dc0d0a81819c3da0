package dev.handled.retry;

import org.jspecify.annotations.Nullable;

/** Tells the underlying HTTP client what the policy does for a request. */
enum ActivePolicy {
    RETRIED,
    ONLY_HELD_BACK;

    /** A request attribute, which reactive connectors pass on. */
    public static final String ATTRIBUTE = ActivePolicy.class.getName();

    /** Thread-local, because blocking request factories drop request attributes. */
    public static final ThreadLocal<@Nullable ActivePolicy> ON_THIS_THREAD = new ThreadLocal<>();

    public static ActivePolicy of(boolean retries) {
        return retries ? RETRIED : ONLY_HELD_BACK;
    }
}
