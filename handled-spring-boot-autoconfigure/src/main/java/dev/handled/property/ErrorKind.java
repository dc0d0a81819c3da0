package dev.handled.property;

/** The class of a failure, which each transport turns into its own status. */
public enum ErrorKind {
    /** The request is malformed or fails validation. */
    INVALID_INPUT(400),
    /** The caller is not known. */
    UNAUTHENTICATED(401),
    /** The caller is known and may not do this. */
    FORBIDDEN(403),
    NOT_FOUND(404),
    ALREADY_EXISTS(409),
    /** The request collided with another change. */
    CONFLICT(409),
    /** The request is well formed, but a business rule forbids it. */
    RULE_VIOLATED(422),
    RATE_LIMITED(429),
    /** A fault of this service. As a wrapper it keeps deeper answers from the client. */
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
