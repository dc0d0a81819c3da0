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

/**
 * Maps Spring's data access and transaction exceptions. Their classification is coarse, so a driver's exception in the
 * cause chain takes precedence.
 */
final class SpringDataErrors {

    /** These exceptions occur before any statement is sent, whatever the driver reports. */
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
        Problem fromDriver = driverProblemInCauses(error);
        if (fromDriver != null) {
            boolean interrupted = fromDriver.equals(DatabaseProblems.CONNECTION_LOST)
                    || fromDriver.equals(DatabaseProblems.TIMED_OUT);
            return interrupted && isConnecting(error) ? DatabaseProblems.NO_CONNECTION : fromDriver;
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
        return error instanceof DataAccessResourceFailureException || isConnecting(error)
                ? ofResource(error)
                : RedisErrors.ofCommand(error);
    }

    private static @Nullable Problem ofResource(NestedRuntimeException error) {
        if (CauseChain.any(
                error,
                cause -> HAS_STATE.test(cause.getClass())
                        && !(isConnecting(error) && NetworkFailures.timedOut(error)))) {
            return null; // a driver error that is not an outage, such as a raised exception or an unknown database
        }
        Problem redis = RedisErrors.within(error);
        if (redis != null) {
            return redis;
        }
        return error.getCause() == null && !isConnecting(error)
                ? Problem.of(ErrorKind.UNAVAILABLE)
                : DatabaseProblems.ofConnection(error, isConnecting(error));
    }

    /**
     * Whether no connection was obtained. {@code CannotCreateTransactionException} is matched exactly, because its
     * subclass reports unsupported nested transactions, which is a bug.
     */
    private static boolean isConnecting(NestedRuntimeException error) {
        return error.getClass() == CannotCreateTransactionException.class
                || CONNECTING.test(error.getClass())
                || String.valueOf(error.getMessage()).startsWith("Failed to obtain R2DBC Connection");
    }

    private @Nullable Problem driverProblemInCauses(Throwable wrapper) {
        Throwable driverError =
                CauseChain.first(wrapper, cause -> driverProblem(cause).isPresent());
        return driverError != null ? driverProblem(driverError).orElse(null) : null;
    }

    private Optional<Problem> driverProblem(Throwable cause) {
        return drivers.stream().flatMap(driver -> driver.handle(cause).stream()).findFirst();
    }
}
