package dev.handled.handles.data;

import dev.handled.internal.exception.NetworkFailures;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;

/** The answers that all databases share. */
final class DatabaseProblems {

    static final Problem DUPLICATE = Problem.of(ErrorKind.ALREADY_EXISTS).with(Effect.NONE);
    static final Problem CONFLICT = Problem.of(ErrorKind.CONFLICT).with(Effect.NONE);
    static final Problem TIMED_OUT = Problem.of(ErrorKind.TIMEOUT).with(Effect.UNKNOWN);
    static final Problem NO_CONNECTION = Problem.of(ErrorKind.UNAVAILABLE).with(Effect.NONE);

    /** The statement may have run on and been committed. Clients would repeat a 503 unasked. */
    static final Problem CONNECTION_LOST = Problem.of(ErrorKind.UPSTREAM_FAILED).with(Effect.UNKNOWN);

    /** A wrong password or a missing driver, which no wait mends. */
    static final Problem OUR_SETTINGS = Problem.of(ErrorKind.INTERNAL);

    private DatabaseProblems() {}

    /** For any failure of a connection. It is taken to have been in use unless something shows that it never was. */
    static Problem ofConnection(Throwable error, boolean connecting) {
        return connecting || NetworkFailures.neverConnected(error) ? NO_CONNECTION : ofConnectionInUse(error);
    }

    static Problem ofConnectionInUse(Throwable error) {
        return NetworkFailures.timedOut(error) ? TIMED_OUT : CONNECTION_LOST;
    }
}
