package dev.handled.internal.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import com.fasterxml.jackson.databind.ser.ContextualSerializer;
import com.fasterxml.jackson.databind.ser.ResolvableSerializer;
import com.fasterxml.jackson.databind.util.NameTransformer;
import dev.handled.Result;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;

/** Does for Jackson 2 what {@link ErrGuard} does for Jackson 3, with which it shares no type. */
public final class Jackson2ErrGuard {

    private Jackson2ErrGuard() {}

    /** Registers the module if the bean is a Jackson 2 mapper. */
    public static void addTo(Object bean) {
        if (bean instanceof ObjectMapper mapper) {
            mapper.registerModule(
                    new SimpleModule(Jackson2ErrGuard.class.getName()).setSerializerModifier(new Modifier()));
        }
    }

    /** Returns a writer that rejects exceptions, or null if the application has no unique Jackson 2 mapper bean. */
    public static @Nullable Function<@Nullable Object, String> writerOfTheMapperBean(BeanFactory beans) {
        ObjectMapper mapper = beans.getBeanProvider(ObjectMapper.class).getIfUnique();
        return mapper == null
                ? null
                : value -> {
                    StringWriter json = new StringWriter();
                    try (JsonGenerator generator = mapper.createGenerator(json)) {
                        mapper.writeValue(new Refusing(generator), SerializationRefusedException.checked(value));
                    } catch (IOException failure) {
                        throw new UncheckedIOException(failure);
                    }
                    return json.toString();
                };
    }

    private static JsonGenerator guarded(Object err, JsonGenerator out) {
        if (!SerializationRefusedException.needsTrial(out)) {
            return new Refusing(out);
        }
        try (JsonGenerator nowhere = Trial.JSON.createGenerator(Writer.nullWriter())) {
            Trial.JSON.writeValue(new Refusing(nowhere), err);
        } catch (IOException | RuntimeException failure) {
            SerializationRefusedException.passOn(failure);
        }
        return out;
    }

    private static final class Trial {
        static final ObjectMapper JSON = new ObjectMapper().findAndRegisterModules();
    }

    private static final class Modifier extends BeanSerializerModifier {

        private static final long serialVersionUID = 1L;

        @Override
        public JsonSerializer<?> modifySerializer(
                SerializationConfig config, BeanDescription bean, JsonSerializer<?> serializer) {
            return bean.getBeanClass() == Result.Err.class ? new Guarded(serializer) : serializer;
        }
    }

    private static final class Guarded extends JsonSerializer<Object>
            implements ContextualSerializer, ResolvableSerializer {

        private final JsonSerializer<Object> plain;

        @SuppressWarnings("unchecked") // it is given only the values that it was made for
        Guarded(JsonSerializer<?> plain) {
            this.plain = (JsonSerializer<Object>) plain;
        }

        @Override
        public void serialize(Object err, JsonGenerator out, SerializerProvider context) throws IOException {
            plain.serialize(err, guarded(err, out), context);
        }

        @Override
        public void serializeWithType(Object err, JsonGenerator out, SerializerProvider context, TypeSerializer type)
                throws IOException {
            plain.serializeWithType(err, guarded(err, out), context, type);
        }

        @Override
        public void resolve(SerializerProvider context) throws JsonMappingException {
            if (plain instanceof ResolvableSerializer resolvable) {
                resolvable.resolve(context);
            }
        }

        @Override
        public JsonSerializer<?> createContextual(SerializerProvider context, BeanProperty property)
                throws JsonMappingException {
            return new Guarded(context.handleSecondaryContextualization(plain, property));
        }

        @Override
        public JsonSerializer<Object> unwrappingSerializer(NameTransformer names) {
            return new Guarded(plain.unwrappingSerializer(names));
        }

        @Override
        public boolean isUnwrappingSerializer() {
            return plain.isUnwrappingSerializer();
        }
    }

    private static final class Refusing extends JsonGeneratorDelegate {

        Refusing(JsonGenerator generator) {
            super(generator, false);
        }

        @Override
        public void writeStartObject(@Nullable Object value) throws IOException {
            super.writeStartObject(SerializationRefusedException.checked(value));
        }

        @Override
        public void writeStartObject(@Nullable Object value, int size) throws IOException {
            super.writeStartObject(SerializationRefusedException.checked(value), size);
        }

        @Override
        public void assignCurrentValue(@Nullable Object value) {
            super.assignCurrentValue(SerializationRefusedException.checked(value));
        }
    }
}
