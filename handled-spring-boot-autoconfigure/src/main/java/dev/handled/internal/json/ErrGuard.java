package dev.handled.internal.json;

import dev.handled.Result;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.util.NameTransformer;

/** Has Jackson 3 write an {@code Err} as ever, but fail at an exception inside it. */
public final class ErrGuard extends SimpleModule {

    private static final long serialVersionUID = 1L;

    public ErrGuard() {
        super(ErrGuard.class.getName());
        setSerializerModifier(new Modifier());
    }

    /** For a mapper that was not made from Boot's builder, and so lacks the module. Other beans come back as they are. */
    public static Object addTo(Object bean) {
        return bean instanceof ObjectMapper mapper
                        && mapper.getClass().getName().startsWith("tools.jackson.")
                        && mapper.registeredModules().stream().noneMatch(ErrGuard.class::isInstance)
                ? mapper.rebuild().addModule(new ErrGuard()).build()
                : bean;
    }

    private static final class Modifier extends ValueSerializerModifier {

        private static final long serialVersionUID = 1L;

        @Override
        public ValueSerializer<?> modifySerializer(
                SerializationConfig config, BeanDescription.Supplier bean, ValueSerializer<?> serializer) {
            return bean.getBeanClass() == Result.Err.class ? new Guarded(serializer) : serializer;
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
            plain.serialize(err, new NoExceptions(out), context);
        }

        @Override
        public void serializeWithType(
                Object err, JsonGenerator out, SerializationContext context, TypeSerializer type) {
            plain.serializeWithType(err, new NoExceptions(out), context, type);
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
