package dev.handled.ai;

import dev.handled.Result;
import dev.handled.property.Problem;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.tool.execution.DefaultToolCallResultConverter;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.std.DelegatingSerializer;

/**
 * Changes how Spring AI's mapper writes a {@link Result} or a {@link Problem} while a tool is called, since a {@code ToolCallback} shows
 * its value nowhere else. An error that is the whole value fails the tool. One inside it is written as its problem, because a model that
 * is not told of the other parts would repeat their work.
 */
final class ResultSerializers extends ValueSerializerModifier {

    private static final long serialVersionUID = 1L;

    /** Its cause is the error that a tool has returned. */
    static final class ReturnedErrorException extends RuntimeException {

        private static final long serialVersionUID = 1L;

        ReturnedErrorException(Throwable error) {
            super(null, error, false, false);
        }
    }

    /** Adds these serializers through the module that the starter has in Spring AI's mapper. */
    @SuppressWarnings("unchecked") // that module takes a modifier
    static void addTo(JsonMapper mapper) {
        JacksonModule own = mapper.registeredModules().stream()
                .filter(module -> module.getModuleName().startsWith("dev.handled.") && module instanceof Consumer)
                .findFirst()
                .orElseThrow(
                        () -> new IllegalStateException(
                                "The ServiceLoader did not find the starter's JacksonModule. In a shaded jar, merge META-INF/services."));
        ((Consumer<ValueSerializerModifier>) own).accept(new ResultSerializers());
        mapper.clearCaches();
    }

    @Override
    public ValueSerializer<?> modifySerializer(
            SerializationConfig config, BeanDescription.Supplier bean, ValueSerializer<?> serializer) {
        return isResult(bean.getBeanClass()) || Stream.class.isAssignableFrom(bean.getBeanClass())
                ? new ForValues(serializer)
                : serializer;
    }

    @Override
    public ValueSerializer<?> modifyKeySerializer(
            SerializationConfig config, JavaType type, BeanDescription.Supplier bean, ValueSerializer<?> serializer) {
        return isResult(type.getRawClass()) ? new ForKeys(serializer) : serializer;
    }

    private static boolean isResult(Class<?> type) {
        return Result.class.isAssignableFrom(type) || type == Problem.class;
    }

    /** Reports an error and returns its problem. Returns null for an {@code Ok}, and outside a tool's call. */
    private static @Nullable String problemOf(Object value) {
        Function<Throwable, String> describer = ToolValues.describer();
        if (describer == null) {
            return null;
        }
        try {
            ToolValues.unwrap(value);
            return null;
        } catch (RuntimeException | Error failure) {
            return describer.apply(failure);
        }
    }

    private static final class ForValues extends DelegatingSerializer {

        ForValues(ValueSerializer<?> plain) {
            super(plain);
        }

        @Override
        protected ValueSerializer<Object> newDelegatingInstance(ValueSerializer<?> plain) {
            return new ForValues(plain);
        }

        @Override
        public void serialize(Object value, JsonGenerator out, SerializationContext context) {
            if (!replace(value, out)) {
                super.serialize(value, out, context);
            }
        }

        @Override
        public void serializeWithType(
                Object value, JsonGenerator out, SerializationContext context, TypeSerializer type) {
            if (!replace(value, out)) {
                super.serializeWithType(value, out, context, type);
            }
        }

        /** Returns false if the value is to be written as usual. */
        private boolean replace(Object value, JsonGenerator out) {
            if (value instanceof Stream<?> elements) {
                var unused = elements.sequential(); // the describer is bound to this thread
                return false;
            }
            if (out.streamWriteContext().inRoot() && ToolValues.describer() != null) {
                out.writeRawValue(new DefaultToolCallResultConverter().convert(valueOf(value), null));
                return true;
            }
            String problem = problemOf(value);
            if (problem != null && isUnwrappingSerializer()) {
                out.writeName("error").writeRawValue(problem);
            } else if (problem != null) {
                out.writeStartObject().writeName("error").writeRawValue(problem).writeEndObject();
            }
            return problem != null;
        }

        private static @Nullable Object valueOf(Object whole) {
            try {
                return ToolValues.unwrap(whole);
            } catch (RuntimeException | Error failure) {
                throw new ReturnedErrorException(failure);
            }
        }
    }

    private static final class ForKeys extends DelegatingSerializer {

        ForKeys(ValueSerializer<?> plain) {
            super(plain);
        }

        @Override
        protected ValueSerializer<Object> newDelegatingInstance(ValueSerializer<?> plain) {
            return new ForKeys(plain);
        }

        @Override
        public void serialize(Object key, JsonGenerator out, SerializationContext context) {
            String problem = problemOf(key);
            if (problem != null) {
                out.writeName(problem);
            } else {
                super.serialize(key, out, context);
            }
        }
    }
}
