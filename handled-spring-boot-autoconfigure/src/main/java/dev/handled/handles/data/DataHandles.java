package dev.handled.handles.data;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.property.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Registers the built-in handles for the database libraries on the class path. A wrapper exception that does not
 * identify the failure is mapped by its cause.
 *
 * <p>The starter uses this class itself, and applications do not need it. It is public for compatibility.
 *
 * <p>The driver's exception counts before Spring's. A MongoDB that is not the primary, and a Redis that is loading,
 * read-only or full of clients, are a 503. A MongoDB that steps down during a write is a 502, and a write concern
 * timeout a 504. A duplicate in a MongoDB bulk write that stored other documents has an unknown effect. A socket
 * timeout in a transaction can show as a lost connection, because Spring throws only the failed rollback that follows.
 *
 * @since 0.1.0
 */
public final class DataHandles {

    private DataHandles() {}

    public static void addTo(HandleRegistry.Builder registry) {
        List<Handle<Problem>> drivers = new ArrayList<>();
        registry.addBuiltInIfPresent(
                "org.springframework.dao.DataAccessException",
                "spring-data-access",
                Problem.class,
                () -> SpringDataErrors.handle(drivers));
        registry.addBuiltInIfPresent(
                "jakarta.persistence.PersistenceException", "jpa", Problem.class, () -> JpaErrors.handle());
        Predicate<Class<?>> changed =
                OptionalTypes.extending("org.jooq.exception.DataChangedException", "org.hibernate.StaleStateException");
        registry.addBuiltIn(
                "optimistic-lock",
                Problem.class,
                Handle.on(
                        RuntimeException.class,
                        error -> changed.test(error.getClass()) ? DatabaseProblems.CONFLICT : null));
        registry.addBuiltInIfPresent(
                "java.sql.SQLException", "jdbc", Problem.class, () -> listed(SqlErrors.handle(), drivers));
        registry.addBuiltInIfPresent(
                "io.r2dbc.spi.R2dbcException", "r2dbc", Problem.class, () -> listed(R2dbcErrors.handle(), drivers));
        registry.addBuiltInIfPresent(
                "com.mongodb.MongoException", "mongodb", Problem.class, () -> listed(MongoErrors.handle(), drivers));
    }

    private static Handle<Problem> listed(Handle<Problem> driver, List<Handle<Problem>> drivers) {
        drivers.add(driver);
        return driver;
    }
}
