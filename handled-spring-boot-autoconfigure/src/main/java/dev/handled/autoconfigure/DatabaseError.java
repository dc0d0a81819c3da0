package dev.handled.autoconfigure;

import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.DatabaseExceptions;
import dev.handled.internal.exception.OptionalTypes;
import io.r2dbc.spi.R2dbcException;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.PropertyAccessorFactory;
import org.springframework.util.StringUtils;

/**
 * The SQL state and the violated constraint of a driver's exception.
 *
 * @param constraint the name as the database gives it, or null if the driver gives none
 * @param sql whether a dot in that name follows a schema or table. In the name of a MongoDB index it is part of a field's path.
 */
record DatabaseError(@Nullable String state, @Nullable String constraint, boolean sql) {

    private static final Predicate<Class<?>> JDBC = OptionalTypes.extending("java.sql.SQLException");
    private static final Predicate<Class<?>> R2DBC = OptionalTypes.extending("io.r2dbc.spi.R2dbcException");
    private static final Predicate<Class<?>> MONGO = OptionalTypes.extending("com.mongodb.MongoException");

    /** Its SQL state is the general HY000. */
    private static final int MYSQL_CHECK_VIOLATED = 3819;

    /**
     * JDBC has no accessor for the name. A message also quotes the client's values, so each pattern is anchored at the
     * end that the database wrote.
     */
    private static final List<Pattern> NAMES = Stream.of(
                    "^(?:\\(conn=\\d+\\) )?Duplicate entry '.*' for key '([^']+)'", // MySQL, MariaDB
                    "^[^'\"]*?CONSTRAINT `([^`]+)`",
                    "^Check constraint '([^']+)'",
                    "^ORA-\\d+: [^(]*\\(([^)]+)\\)",
                    "^[^'\"]*?violation: \"([^\\s\":]+?)(?:_INDEX_\\w+)?[\\s\":]", // H2
                    "^Cannot insert duplicate key row in object '[^']*' with unique index '([^']+)'", // SQL Server
                    "^[^\\n]*?constraint [\"']([^\"']+)[\"']", // PostgreSQL, SQL Server
                    "^[^'\"]*?CHECK constraint failed: (\\w+)", // SQLite
                    "^.*?E11000 duplicate key error .*? index: (\\S+) ") // MongoDB
            .map(pattern -> Pattern.compile(pattern, Pattern.DOTALL))
            .toList();

    /** Reads the innermost exception of a driver, since a batch's own quotes the statement with its values. */
    static @Nullable DatabaseError in(Throwable error) {
        DatabaseError found = null;
        if (DatabaseExceptions.include(error)) {
            for (Throwable cause : CauseChain.of(error)) {
                if (JDBC.test(cause.getClass())) {
                    found = of(((SQLException) cause).getSQLState(), ((SQLException) cause).getErrorCode(), cause);
                } else if (R2DBC.test(cause.getClass())) {
                    found = of(((R2dbcException) cause).getSqlState(), ((R2dbcException) cause).getErrorCode(), cause);
                } else if (MONGO.test(cause.getClass())) {
                    found = of(null, 0, cause);
                }
            }
        }
        return found;
    }

    private static DatabaseError of(@Nullable String state, int code, Throwable error) {
        if (state != null && !state.startsWith("23") && code != MYSQL_CHECK_VIOLATED) {
            return new DatabaseError(state, null, true);
        }
        String name =
                error.getClass().getName().equals("org.postgresql.util.PSQLException") ? fromPostgres(error) : null;
        for (int i = 0; name == null && i < NAMES.size(); i++) {
            Matcher match = NAMES.get(i).matcher(String.valueOf(error.getMessage()));
            name = match.find() ? match.group(1) : null;
        }
        return new DatabaseError(state, name, !MONGO.test(error.getClass()));
    }

    /** Whether the constraint has this name, apart from a schema or table on either side. */
    boolean isLike(String name) {
        return sql
                && constraint != null
                && StringUtils.unqualify(name).equalsIgnoreCase(StringUtils.unqualify(constraint));
    }

    /** PostgreSQL's messages are in the server's language, but its driver has the name as a field. */
    private static @Nullable String fromPostgres(Throwable error) {
        Object fields = PropertyAccessorFactory.forBeanPropertyAccess(error).getPropertyValue("serverErrorMessage");
        return fields != null
                ? (String) PropertyAccessorFactory.forBeanPropertyAccess(fields).getPropertyValue("constraint")
                : null;
    }
}
