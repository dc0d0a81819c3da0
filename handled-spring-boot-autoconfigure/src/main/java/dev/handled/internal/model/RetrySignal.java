package dev.handled.internal.model;

/** What a built-in handle knows about the retries of a failed outgoing call. */
public enum RetrySignal {
    /**
     * The called service said not to retry. No retrier repeats the call, and the response tells this service's callers
     * the same.
     */
    DO_NOT_RETRY,
    /** The client policy has retried the call. An enclosing retrier may go on, but this service's callers should not. */
    RETRIED,
    /** The client policy held the call back, and created the response locally. */
    NOT_SENT,
    /** The call's method is idempotent. */
    IDEMPOTENT,
    /** The called service's problem is passed on. It says no more about this service's earlier writes than any failed call. */
    RELAYED,

    /** The retry delay concerns a called service, and so perhaps only some of this service's routes. */
    UPSTREAM_DELAY;

    /** The response header with which a service tells automatic retry logic to stop. */
    public static final String SHOULD_RETRY_HEADER = "X-Should-Retry";

    /** The response header that limits {@code Retry-After} to one path. */
    public static final String SCOPE_HEADER = "Retry-Scope";

    /**
     * The header in which the client policy adds {@link #RETRIED}, {@link #NOT_SENT} or {@link #IDEMPOTENT} to a response. A header is
     * needed because an HTTP client creates its exception after the interceptors have returned, and copies only the
     * status, headers and body into it.
     */
    public static final String POLICY_HEADER = "Handled-Client-Policy";

    /** Whether callers retry this status unasked. */
    public static boolean isInvitedBy(int status) {
        return status == 429 || (status >= 502 && status <= 504);
    }
}
