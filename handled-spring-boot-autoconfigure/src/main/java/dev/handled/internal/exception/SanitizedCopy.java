package dev.handled.internal.exception;

import org.jspecify.annotations.Nullable;

/**
 * Replaces an exception in the log. It has the original's stack trace, and its message is the original's class name and
 * escaped message.
 */
public final class SanitizedCopy extends Exception {

    private static final long serialVersionUID = 1L;

    public SanitizedCopy(String description, @Nullable Throwable cause) {
        super(description, cause);
    }
}
