package dev.handled.property;

/**
 * Whether a failed call may have taken effect, and so whether a retry is safe. Whether a retry can succeed is a
 * separate property, {@link RetryHint}. The outermost exception in the cause chain that has an effect decides.
 *
 * <pre>{@code
 * Problem.of(ErrorKind.TIMEOUT).with(Effect.UNKNOWN)
 * }</pre>
 *
 * @since 0.2.0
 */
public enum Effect {
    /** The request was never sent, or was rejected before any work began. */
    NONE,
    /** The call was interrupted and may have taken effect. Only an idempotent call may be retried. */
    UNKNOWN
}
