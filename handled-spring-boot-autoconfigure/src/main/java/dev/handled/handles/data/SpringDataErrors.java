package dev.handled.handles.data;

import dev.handled.Handle;
import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.NetworkFailures;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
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

/** Spring's data access and transaction exceptions. They class a failure roughly, so a driver inside has the last word. */
final class SpringDataErrors {

    /** These come before any statement, whatever the driver calls the failure. */
    private static final Predicate<Class<?>> CONNECTING =
            OptionalTypes.extending("org.springframework.jdbc.CannotGetJdbcConnectionException");

    private static final Predicate<Class<?>> HAS_STATE =
            OptionalTypes.extending("java.sql.SQLException", "io.r2dbc.spi.R2dbcException");

    private final List<Handle<Problem>> drivers;

    private SpringDataErrors(List<Handle<Problem>> drivers) {
        this.drivers = drivers;
    }

    static Handle<Problem> handle(List<Handle<Problem>> drivers) {
        return Handle.on(NestedRuntimeException.class, new SpringDataErrors(drivers)::problem);
    }

    private @Nullable Problem problem(NestedRuntimeException error) {
        if (!(error instanceof DataAccessException || error instanceof TransactionException)) {
            return null;
        }
        Problem drivers = saidInside(error);
        if (drivers != null) {
            boolean cut =
                    drivers.equals(DatabaseProblems.CONNECTION_LOST) || drivers.equals(DatabaseProblems.TIMED_OUT);
            return cut && isConnecting(error) ? DatabaseProblems.NO_CONNECTION : drivers;
        }
        if (error instanceof DuplicateKeyException) {
            return DatabaseProblems.DUPLICATE;
        }
        if (error instanceof ConcurrencyFailureException) {
            return DatabaseProblems.CONFLICT;
        }
        if (error instanceof QueryTimeoutException || error instanceof TransactionTimedOutException) {
            return DatabaseProblems.TIMED_OUT;
        }
        return error instanceof DataAccessResourceFailureException || isConnecting(error) ? ofResource(error) : null;
    }

    private static @Nullable Problem ofResource(NestedRuntimeException error) {
        if (CauseChain.any(
                error,
                link -> HAS_STATE.test(link.getClass()) && !(isConnecting(error) && NetworkFailures.timedOut(error)))) {
            return null; // a driver's error that is no outage, such as a raised exception or an unknown database
        }
        Problem redis = RedisErrors.within(error);
        if (redis != null) {
            return redis;
        }
        return error.getCause() == null && !isConnecting(error)
                ? Problem.of(ErrorKind.UNAVAILABLE)
                : DatabaseProblems.ofConnection(error, isConnecting(error));
    }

    /** The subclass of the first is for nested transactions that are not supported, which is a bug. */
    private static boolean isConnecting(NestedRuntimeException error) {
        return error.getClass() == CannotCreateTransactionException.class
                || CONNECTING.test(error.getClass())
                || String.valueOf(error.getMessage()).startsWith("Failed to obtain R2DBC Connection");
    }

    private @Nullable Problem saidInside(Throwable wrapper) {
        Throwable speaking = CauseChain.first(wrapper, link -> said(link).isPresent());
        return speaking != null ? said(speaking).orElse(null) : null;
    }

    private Optional<Problem> said(Throwable link) {
        return drivers.stream().flatMap(driver -> driver.handle(link).stream()).findFirst();
    }
}
