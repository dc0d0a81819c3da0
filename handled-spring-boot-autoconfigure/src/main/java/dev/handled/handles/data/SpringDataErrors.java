package dev.handled.handles.data;

import dev.handled.Handle;
import dev.handled.property.ErrorKind;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedRuntimeException;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.transaction.CannotCreateTransactionException;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.TransactionTimedOutException;

/** Spring's data access and transaction exceptions. */
final class SpringDataErrors {

    private SpringDataErrors() {}

    static Handle<ErrorKind> handle() {
        return Handle.on(NestedRuntimeException.class, SpringDataErrors::kind);
    }

    private static @Nullable ErrorKind kind(NestedRuntimeException error) {
        if (error instanceof DuplicateKeyException) {
            return ErrorKind.ALREADY_EXISTS;
        }
        if (error instanceof ConcurrencyFailureException) {
            return ErrorKind.CONFLICT;
        }
        if (error instanceof QueryTimeoutException || error instanceof TransactionTimedOutException) {
            return ErrorKind.TIMEOUT;
        }
        if (isRollbackOnALostConnection(error)) {
            return ErrorKind.UNAVAILABLE;
        }
        // The subclass of the second is for nested transactions that are not supported, which is a bug.
        boolean noConnection = error instanceof DataAccessResourceFailureException
                || error.getClass() == CannotCreateTransactionException.class;
        // These also wrap a wrong password or a cancelled query, so a driver's state has the last word.
        return noConnection && !SqlErrors.holds(error, sql -> sql.getSQLState() != null) ? ErrorKind.UNAVAILABLE : null;
    }

    /** Hikari closes a connection that the database dropped. The rollback then fails, and Spring throws only that. */
    private static boolean isRollbackOnALostConnection(NestedRuntimeException error) {
        return (error instanceof DataAccessException || error instanceof TransactionException)
                && String.valueOf(error.getMessage()).contains("rollback")
                && SqlErrors.holds(error, sql -> "Connection is closed".equals(sql.getMessage()));
    }
}
