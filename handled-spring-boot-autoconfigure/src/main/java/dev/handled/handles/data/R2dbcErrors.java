package dev.handled.handles.data;

import dev.handled.Handle;
import dev.handled.property.Problem;
import io.r2dbc.spi.R2dbcException;
import io.r2dbc.spi.R2dbcNonTransientResourceException;
import io.r2dbc.spi.R2dbcTimeoutException;
import io.r2dbc.spi.R2dbcTransientResourceException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Maps the exceptions of R2DBC drivers. The exception class says little, because drivers report most errors as resource
 * failures.
 */
final class R2dbcErrors {

    private R2dbcErrors() {}

    static Handle<Problem> handle() {
        return Handle.on(R2dbcException.class, R2dbcErrors::problem);
    }

    private static @Nullable Problem problem(R2dbcException error) {
        // PostgreSQL's driver checks for a password only once the server has asked for one.
        if (error.getCause() instanceof IllegalArgumentException missing
                && String.valueOf(missing.getMessage()).startsWith("Password must not be null")) {
            return DatabaseProblems.OUR_SETTINGS;
        }
        String state = Objects.requireNonNullElse(error.getSqlState(), "");
        Problem known = SqlStates.of(
                state, error.getErrorCode(), error.getMessage(), () -> DatabaseProblems.ofConnection(error, false));
        if (known != null) {
            return known;
        }
        if (error instanceof R2dbcTimeoutException) {
            return String.valueOf(error.getMessage()).startsWith("Connection acquisition timed out")
                    ? DatabaseProblems.NO_CONNECTION
                    : DatabaseProblems.TIMED_OUT;
        }
        return state.isEmpty()
                        && (error instanceof R2dbcNonTransientResourceException
                                || error instanceof R2dbcTransientResourceException)
                ? DatabaseProblems.ofConnection(error, false)
                : null;
    }
}
