package dev.handled.ai;

import dev.handled.Result;
import dev.handled.property.Problem;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.util.JacksonUtils;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.util.RawValue;

/** Finds the errors in what a tool has returned. */
final class ToolValues {

    /** Spring AI's mapper, except for errors. */
    private static final JsonMapper MAPPER = JacksonUtils.getDefaultJsonMapper()
            .rebuild()
            .addModule(new SimpleModule(ToolValues.class.getName())
                    .addSerializer(Result.Err.class, new ErrorSerializer())
                    .addSerializer(Problem.class, new ErrorSerializer()))
            .build();

    private record Describer(Function<Throwable, String> toJson) {}

    private ToolValues() {}

    /** Builds the mapper now, so that a version of Spring AI that lacks it shows at start-up and not after a tool has run. */
    static void initialize() {}

    /** Returns the value of an {@code Ok}, and throws for an {@code Err} or a {@code Problem}. */
    static @Nullable Object unwrap(@Nullable Object returned) {
        if (returned instanceof Optional<?> optional
                && (optional.orElse(null) instanceof Result || optional.orElse(null) instanceof Problem)) {
            return unwrap(optional.orElseThrow());
        }
        if (returned instanceof Problem problem) {
            throw problem.toStacklessException();
        }
        return returned instanceof Result<?, ?> result ? result.orElseThrow() : returned;
    }

    /**
     * Returns what Spring AI writes as the value's JSON, with a problem in place of each error inside it. Such an error does not fail
     * the tool, because a model that is not told of the other parts would repeat their work.
     */
    static @Nullable Object withProblems(@Nullable Object value, Function<Throwable, String> toJson) {
        return value == null || value instanceof String
                ? value
                : new RawValue(MAPPER.writer()
                        .withAttribute(Describer.class, new Describer(toJson))
                        .writeValueAsString(value));
    }

    private static final class ErrorSerializer extends ValueSerializer<Object> {

        @Override
        public void serializeWithType(
                Object error, JsonGenerator out, SerializationContext context, TypeSerializer type) {
            serialize(error, out, context);
        }

        @Override
        public void serialize(Object error, JsonGenerator out, SerializationContext context) {
            try {
                unwrap(error);
            } catch (RuntimeException | Error failure) {
                String problem = ((Describer) context.getAttribute(Describer.class))
                        .toJson()
                        .apply(failure);
                out.writeStartObject().writeName("error").writeRawValue(problem).writeEndObject();
            }
        }
    }
}
