package dev.handled.internal.json;

import java.util.function.Consumer;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.ValueSerializerModifier;

/**
 * Brings the {@link ErrGuard} to the mapper with which Spring AI writes a tool's result. That mapper is no bean, and takes
 * modules only from the {@code ServiceLoader}. Other mappers look there too, so without Spring AI this module does nothing.
 *
 * <p>It also accepts one further modifier for its own mapper. The adapter for tools uses that in place of a module of its own, which
 * the {@code ServiceLoader} would load even with its setting off.
 */
public final class SpringAiErrGuard extends SimpleModule implements Consumer<ValueSerializerModifier> {

    private static final long serialVersionUID = 1L;

    private final Modifiers modifiers = new Modifiers();

    /** Called by the {@code ServiceLoader}. */
    public SpringAiErrGuard() {
        super(SpringAiErrGuard.class.getName());
        if (ClassUtils.isPresent(
                "org.springframework.ai.tool.ToolCallback", getClass().getClassLoader())) {
            setSerializerModifier(modifiers);
        }
    }

    /** The caller must then clear the mapper's caches. */
    @Override
    public void accept(ValueSerializerModifier further) {
        modifiers.further = further;
    }

    private static final class Modifiers extends ValueSerializerModifier {

        private static final long serialVersionUID = 1L;

        private final ErrGuard.Modifier guard = new ErrGuard.Modifier();
        private volatile ValueSerializerModifier further = guard; // which changes nothing the second time

        @Override
        public ValueSerializer<?> modifySerializer(
                SerializationConfig config, BeanDescription.Supplier bean, ValueSerializer<?> serializer) {
            return further.modifySerializer(config, bean, guard.modifySerializer(config, bean, serializer));
        }

        @Override
        public ValueSerializer<?> modifyKeySerializer(
                SerializationConfig config,
                JavaType type,
                BeanDescription.Supplier bean,
                ValueSerializer<?> serializer) {
            return further.modifyKeySerializer(config, type, bean, serializer);
        }
    }
}
