package dev.handled.handles.data;

import dev.handled.HandleRegistry;
import dev.handled.property.ErrorKind;
import org.springframework.util.ClassUtils;

/** Adds the handles of this package whose libraries are present. Wrappers that say nothing leave it to their cause. */
public final class DataHandles {

    private DataHandles() {}

    public static void addTo(HandleRegistry.Builder registry) {
        ClassLoader loader = DataHandles.class.getClassLoader();
        if (ClassUtils.isPresent("org.springframework.dao.DataAccessException", loader)) {
            registry.addBuiltIn("spring-data-access", ErrorKind.class, SpringDataErrors.handle());
        }
        if (ClassUtils.isPresent("jakarta.persistence.PersistenceException", loader)) {
            registry.addBuiltIn("jpa", ErrorKind.class, JpaErrors.handle());
        }
        if (ClassUtils.isPresent("java.sql.SQLException", loader)) {
            registry.addBuiltIn("jdbc", ErrorKind.class, SqlErrors.handle());
        }
    }
}
