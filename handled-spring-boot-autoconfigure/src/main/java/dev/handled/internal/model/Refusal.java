package dev.handled.internal.model;

import org.jspecify.annotations.Nullable;

/** The error behind a 401 or 403 that Spring Security, or another filter, has sent as a bare status. */
public class Refusal {

    /** The {@code HttpStatusCode}. */
    public final Object status;

    public final @Nullable Throwable exception;

    /** The name of the handle that gave the exception its status or code. */
    public final String handle;

    private final String reason;

    /** The reason is logged, so it must not hold credentials. */
    protected Refusal(Object status, @Nullable Throwable exception, String handle, String reason) {
        this.status = status;
        this.exception = exception;
        this.handle = handle;
        this.reason = reason;
    }

    @Override
    public String toString() {
        return reason;
    }
}
