package dev.handled.internal.exception;

import java.util.function.Predicate;

/** Recognises the exceptions of databases, from the driver's own to those in which JPA and Spring wrap it. */
public final class DatabaseExceptions {

    private static final Predicate<Class<?>> TYPES = OptionalTypes.extending(
            "java.sql.SQLException",
            "io.r2dbc.spi.R2dbcException",
            "com.mongodb.MongoException",
            "jakarta.persistence.PersistenceException",
            "org.jooq.exception.DataAccessException",
            "org.springframework.dao.DataAccessException",
            "org.springframework.transaction.TransactionException");

    private DatabaseExceptions() {}

    public static boolean include(Object error) {
        return TYPES.test(error.getClass());
    }
}
