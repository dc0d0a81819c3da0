package dev.handled.handles.data;

import dev.handled.Handle;
import dev.handled.property.ErrorKind;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransientConnectionException;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A driver's own exception, which lies at the root of every failure that the database reports. */
final class SqlErrors {

    /** MySQL, Oracle and SQL Server give all constraints the state 23000; these are their codes for a unique one. */
    private static final Set<Integer> UNIQUE_CODES = Set.of(1062, 1, 2601, 2627);

    /** A serialization failure or deadlock, PostgreSQL's deadlock, and its lock that is not available. */
    private static final Set<String> CONFLICTS = Set.of("40001", "40P01", "55P03");

    /** PostgreSQL is shutting down, has crashed, is starting, or has no connection left. */
    private static final Set<String> DOWN = Set.of("57P01", "57P02", "57P03", "53300");

    private SqlErrors() {}

    static Handle<ErrorKind> handle() {
        return Handle.on(SQLException.class, SqlErrors::kind);
    }

    static boolean holds(Throwable wrapper, Predicate<SQLException> test) {
        return Stream.iterate(wrapper, Objects::nonNull, Throwable::getCause)
                .limit(10)
                .anyMatch(link -> link instanceof SQLException sql && test.test(sql));
    }

    private static @Nullable ErrorKind kind(SQLException error) {
        String state = Objects.requireNonNullElse(error.getSQLState(), "");
        if (state.equals("23505") || (state.equals("23000") && UNIQUE_CODES.contains(error.getErrorCode()))) {
            return ErrorKind.ALREADY_EXISTS;
        }
        if (CONFLICTS.contains(state)) {
            return ErrorKind.CONFLICT;
        }
        if (state.startsWith("28")) {
            return null; // wrong credentials, which some drivers class as a connection failure
        }
        if (state.startsWith("08")
                || DOWN.contains(state)
                || error instanceof SQLTransientConnectionException
                || error instanceof SQLNonTransientConnectionException) {
            return ErrorKind.UNAVAILABLE;
        }
        return state.equals("57014") || error instanceof SQLTimeoutException ? ErrorKind.TIMEOUT : null;
    }
}
