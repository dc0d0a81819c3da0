package dev.handled.internal.http;

import dev.handled.HandledException;
import dev.handled.outcome.Outcome;

/** Provides an exception for tools, such as tracing and Sentry, that can record a failure only as an exception. */
public final class RecordedExceptions {

    private RecordedExceptions() {}

    /** Returns the exception that was thrown or returned, or a synthetic one for a plain value or a bare status. */
    public static Throwable of(Outcome outcome) {
        return outcome.error() instanceof Throwable error
                ? error
                : outcome.exception()
                        .orElseGet(() -> HandledException.stackless(outcome.status() + " " + outcome.code(), null));
    }
}
