package dev.handled.handles.data;

import dev.handled.Handle;
import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.StackFrames;
import dev.handled.property.Problem;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLRecoverableException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransientConnectionException;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Maps a JDBC driver's {@code SQLException}, which is the root cause of every failure that the database reports. */
final class SqlErrors {

    private SqlErrors() {}

    static Handle<Problem> handle() {
        return Handle.on(SQLException.class, SqlErrors::problem);
    }

    private static @Nullable Problem problem(SQLException error) {
        if (error.getClass().getName().equals("org.sqlite.SQLiteException")) {
            return sqlite(error);
        }
        if (CauseChain.any(error, cause -> String.valueOf(cause.getMessage()).startsWith("No suitable driver"))) {
            return DatabaseProblems.OUR_SETTINGS;
        }
        String state = Objects.requireNonNullElse(error.getSQLState(), "");
        boolean connecting = isConnecting(error);
        // A refused connection does not prove that nothing ran: a failover driver reconnects during the interrupted
        // statement.
        Supplier<Problem> ofConnection =
                () -> connecting ? DatabaseProblems.NO_CONNECTION : DatabaseProblems.ofConnectionInUse(error);
        Problem known = SqlStates.of(state, error.getErrorCode(), error.getMessage(), ofConnection);
        if (known != null) {
            return known;
        }
        // MariaDB's driver reports any unknown SQL state as a transient connection failure.
        if (error instanceof SQLNonTransientConnectionException
                || error instanceof SQLRecoverableException
                || (error instanceof SQLTransientConnectionException
                        && (state.isEmpty() || error.getCause() instanceof SQLNonTransientConnectionException))
                || "Connection is closed".equals(error.getMessage())) { // Hikari's, once the database has dropped it
            return ofConnection.get();
        }
        if (error instanceof SQLTimeoutException) {
            return connecting ? DatabaseProblems.NO_CONNECTION : DatabaseProblems.TIMED_OUT;
        }
        return connecting && state.isEmpty() && isPoolExhausted(error) ? DatabaseProblems.NO_CONNECTION : null;
    }

    /**
     * Whether the pool is exhausted, which most pools report without a cause. A pool that cannot start has the reason
     * as its cause.
     */
    private static boolean isPoolExhausted(SQLException error) {
        Throwable cause = CauseChain.next(error);
        return cause == null || cause instanceof NoSuchElementException;
    }

    /**
     * SQLite has no SQL states. Code 19 is any constraint violation, and the message starts with the extended code's
     * name.
     */
    private static @Nullable Problem sqlite(SQLException error) {
        return switch (error.getErrorCode()) {
            case 5, 6 -> DatabaseProblems.CONFLICT;
            case 19 ->
                String.valueOf(error.getMessage()).matches("(?s)\\[SQLITE_CONSTRAINT_(UNIQUE|PRIMARYKEY|ROWID)].*")
                        ? DatabaseProblems.DUPLICATE
                        : String.valueOf(error.getMessage()).endsWith("(FOREIGN KEY constraint failed)")
                                ? DatabaseProblems.ofForeignKey()
                                : null;
            default -> null;
        };
    }

    /** Reads the stack trace, because MySQL uses the same SQL state for a refused connection and a lost one. */
    private static boolean isConnecting(SQLException error) {
        return StackFrames.of(error)
                .anyMatch(frame -> (frame.getMethodName().equals("connect")
                                && frame.getClassName().endsWith("Driver"))
                        || (frame.getMethodName().equals("getConnection")
                                && frame.getClassName().contains("DataSource")));
    }
}
