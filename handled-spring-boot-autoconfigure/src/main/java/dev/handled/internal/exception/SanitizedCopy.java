package dev.handled.internal.exception;

import org.jspecify.annotations.Nullable;

/** Stands in for an exception in the log. It has the original's stack trace, and its class and escaped message as its own message. */
public final class SanitizedCopy extends Exception {

    private static final long serialVersionUID = 1L;

    public SanitizedCopy(String description, @Nullable Throwable cause) {
        super(description, cause);
    }
}
