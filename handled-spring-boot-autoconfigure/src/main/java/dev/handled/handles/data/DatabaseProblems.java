package dev.handled.handles.data;

import dev.handled.internal.exception.NetworkFailures;
import dev.handled.internal.model.FailedRequest;
import dev.handled.internal.model.FailedRequestHolder;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import org.jspecify.annotations.Nullable;

/** The problems that the handles of all databases share. */
final class DatabaseProblems {

    static final Problem DUPLICATE = Problem.of(ErrorKind.ALREADY_EXISTS).with(Effect.NONE);
    static final Problem CONFLICT = Problem.of(ErrorKind.CONFLICT).with(Effect.NONE);
    static final Problem TIMED_OUT = Problem.of(ErrorKind.TIMEOUT).with(Effect.UNKNOWN);
    static final Problem NO_CONNECTION = Problem.of(ErrorKind.UNAVAILABLE).with(Effect.NONE);

    /** The statement may have completed and been committed. This is not a 503, which clients retry automatically. */
    static final Problem CONNECTION_LOST = Problem.of(ErrorKind.UPSTREAM_FAILED).with(Effect.UNKNOWN);

    /** A configuration error, such as a wrong password or a missing driver, which a retry cannot fix. */
    static final Problem OUR_SETTINGS = Problem.of(ErrorKind.INTERNAL);

    private DatabaseProblems() {}

    /**
     * Maps a connection failure. The connection is assumed to have been in use unless the failure shows that it was
     * never established.
     */
    static Problem ofConnection(Throwable error, boolean connecting) {
        return connecting || NetworkFailures.neverConnected(error) ? NO_CONNECTION : ofConnectionInUse(error);
    }

    /** Only a DELETE shows that the client asked for what the foreign key forbids. For any other request it may be a bug. */
    static @Nullable Problem ofForeignKey() {
        FailedRequest request = FailedRequestHolder.request();
        return request != null && request.method().equals("DELETE") ? CONFLICT : null;
    }

    static Problem ofConnectionInUse(Throwable error) {
        return NetworkFailures.timedOut(error) ? TIMED_OUT : CONNECTION_LOST;
    }
}
