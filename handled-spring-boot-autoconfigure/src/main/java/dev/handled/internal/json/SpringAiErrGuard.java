package dev.handled.internal.json;

import org.springframework.util.ClassUtils;
import tools.jackson.databind.module.SimpleModule;

/**
 * Brings the {@link ErrGuard} to the mapper with which Spring AI writes a tool's result. That mapper is no bean, and takes
 * modules only from the {@code ServiceLoader}. Other mappers look there too, so without Spring AI this module does nothing.
 */
public final class SpringAiErrGuard extends SimpleModule {

    private static final long serialVersionUID = 1L;

    /** Called by the {@code ServiceLoader}. */
    public SpringAiErrGuard() {
        super(SpringAiErrGuard.class.getName());
        if (ClassUtils.isPresent(
                "org.springframework.ai.tool.ToolCallback", getClass().getClassLoader())) {
            setSerializerModifier(new ErrGuard.Modifier());
        }
    }
}
