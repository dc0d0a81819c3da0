package dev.handled.internal.json;

import dev.handled.Result;
import java.io.Writer;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.MapperBuilder;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.util.NameTransformer;

/** A Jackson 3 module that serializes an {@code Err} as usual, but fails if the {@code Err} contains an exception. */
public final class ErrGuard extends SimpleModule {

    private static final long serialVersionUID = 1L;

    private ErrGuard() {
        super(ErrGuard.class.getName());
        setSerializerModifier(new Modifier());
    }

    /**
     * Adds the module to Boot's mapper builder, or to a mapper that was built without it. Other beans are returned
     * unchanged. The module is not a bean, because an application may inject its own module by type.
     */
    public static Object addTo(Object bean) {
        if (bean instanceof MapperBuilder<?, ?> mapperBuilder) {
            mapperBuilder.addModule(new ErrGuard());
        }

        if (!(bean instanceof ObjectMapper mapper)
                || !mapper.getClass().getName().startsWith("tools.jackson.")
                || mapper.registeredModules().stream().anyMatch(ErrGuard.class::isInstance)) {
            return bean;
        }
        MapperBuilder<?, ?> builder = mapper.rebuild();
        return builder != null ? builder.addModule(new ErrGuard()).build() : bean; // a mocked mapper has no builder
    }

    private static JsonGenerator guarded(Object err, JsonGenerator out) {
        if (!SerializationRefusedException.needsTrial(out)) {
            return new ExceptionRejectingGenerator(out);
        }
        try (JsonGenerator nowhere = JsonMapper.shared().createGenerator(Writer.nullWriter())) {
            JsonMapper.shared().writeValue(new ExceptionRejectingGenerator(nowhere), err);
        } catch (RuntimeException failure) {
            SerializationRefusedException.passOn(failure);
        }
        return out;
    }

    static final class Modifier extends ValueSerializerModifier {

        private static final long serialVersionUID = 1L;

        @Override
        public ValueSerializer<?> modifySerializer(
                SerializationConfig config, BeanDescription.Supplier bean, ValueSerializer<?> serializer) {
            return bean.getBeanClass() == Result.Err.class && !(serializer instanceof Guarded)
                    ? new Guarded(serializer)
                    : serializer;
        }
    }

    private static final class Guarded extends ValueSerializer<Object> {

        private final ValueSerializer<Object> plain;

        @SuppressWarnings("unchecked") // it is given only the values that it was made for
        Guarded(ValueSerializer<?> plain) {
            this.plain = (ValueSerializer<Object>) plain;
        }

        @Override
        public void serialize(Object err, JsonGenerator out, SerializationContext context) {
            plain.serialize(err, guarded(err, out), context);
        }

        @Override
        public void serializeWithType(
                Object err, JsonGenerator out, SerializationContext context, TypeSerializer type) {
            plain.serializeWithType(err, guarded(err, out), context, type);
        }

        @Override
        public void resolve(SerializationContext context) {
            plain.resolve(context);
        }

        @Override
        public ValueSerializer<?> createContextual(SerializationContext context, BeanProperty property) {
            return new Guarded(plain.createContextual(context, property));
        }

        @Override
        public ValueSerializer<Object> unwrappingSerializer(NameTransformer names) {
            return new Guarded(plain.unwrappingSerializer(names));
        }

        @Override
        public boolean isUnwrappingSerializer() {
            return plain.isUnwrappingSerializer();
        }
    }
}
