package dev.handled.property;

/**
 * The category of a failure, which maps to an HTTP status or a gRPC status code.
 *
 * <pre>{@code
 * @Bean
 * Handle<ErrorKind> orderNotFound() {
 *     return Handle.on(OrderNotFoundException.class, e -> ErrorKind.NOT_FOUND);
 * }
 * }</pre>
 *
 * @since 0.1.0
 */
public enum ErrorKind {
    /** The request is malformed or fails validation. */
    INVALID_INPUT(400),
    /** The caller is not authenticated. */
    UNAUTHENTICATED(401),
    /** The caller is authenticated but lacks permission. */
    FORBIDDEN(403),
    NOT_FOUND(404),
    ALREADY_EXISTS(409),
    /** The request collided with another change. */
    CONFLICT(409),
    /** The request is well formed, but a business rule forbids it. */
    RULE_VIOLATED(422),
    RATE_LIMITED(429),
    /** A fault in this service. On a wrapping exception, it hides the properties of the causes from the client. */
    INTERNAL(500),
    NOT_IMPLEMENTED(501),
    /** A service that this one called has failed. */
    UPSTREAM_FAILED(502),
    /** The service cannot take the request just now. */
    UNAVAILABLE(503),
    /** Something took too long, and may or may not have happened. */
    TIMEOUT(504);

    private final int httpStatus;

    ErrorKind(int httpStatus) {
        this.httpStatus = httpStatus;
    }

    public int httpStatus() {
        return httpStatus;
    }
}
