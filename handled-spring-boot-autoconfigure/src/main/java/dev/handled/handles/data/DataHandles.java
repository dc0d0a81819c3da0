package dev.handled.handles.data;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.internal.Integrations;
import dev.handled.property.Problem;
import java.util.ArrayList;
import java.util.List;
import org.springframework.util.ClassUtils;

/**
 * Adds the handles of this package whose libraries are present. Wrappers that say nothing leave it to their cause.
 *
 * <p>This is plumbing, which an application has no need to call. It stays for compatibility.
 */
public final class DataHandles {

    private DataHandles() {}

    public static void addTo(HandleRegistry.Builder registry) {
        ClassLoader loader = DataHandles.class.getClassLoader();
        List<Handle<Problem>> drivers = new ArrayList<>();
        if (ClassUtils.isPresent("org.springframework.dao.DataAccessException", loader)) {
            Integrations.add(registry, "spring-data-access", Problem.class, () -> SpringDataErrors.handle(drivers));
        }
        if (ClassUtils.isPresent("jakarta.persistence.PersistenceException", loader)) {
            Integrations.add(registry, "jpa", Problem.class, () -> JpaErrors.handle());
        }
        if (ClassUtils.isPresent("java.sql.SQLException", loader)) {
            Integrations.add(registry, "jdbc", Problem.class, () -> listed(SqlErrors.handle(), drivers));
        }
        if (ClassUtils.isPresent("io.r2dbc.spi.R2dbcException", loader)) {
            Integrations.add(registry, "r2dbc", Problem.class, () -> listed(R2dbcErrors.handle(), drivers));
        }
        if (ClassUtils.isPresent("com.mongodb.MongoException", loader)) {
            Integrations.add(registry, "mongodb", Problem.class, () -> listed(MongoErrors.handle(), drivers));
        }
    }

    private static Handle<Problem> listed(Handle<Problem> driver, List<Handle<Problem>> drivers) {
        drivers.add(driver);
        return driver;
    }
}
