package dev.handled.internal.json;

import dev.handled.internal.text.JsonObject;
import java.io.StringWriter;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * Serializes the application's values with the application's JSON mapper, and rejects any value that contains an
 * exception.
 */
public final class JsonWriters {

    private static final boolean JACKSON =
            ClassUtils.isPresent("tools.jackson.databind.json.JsonMapper", JsonWriters.class.getClassLoader());
    private static final boolean JACKSON_2 =
            ClassUtils.isPresent("com.fasterxml.jackson.databind.ObjectMapper", JsonWriters.class.getClassLoader());

    private JsonWriters() {}

    /** Returns the writer for a field of the problem body. It ignores the mapper's root wrapping and indentation. */
    public static Function<@Nullable Object, String> forMembers(BeanFactory beans) {
        return JACKSON ? Jackson.writer(beans, true) : JsonObject::plain;
    }

    /** Returns the writer for a whole body, which is serialized like a controller's return value. */
    public static Function<@Nullable Object, String> forBodies(BeanFactory beans) {
        Function<@Nullable Object, String> jackson2 =
                JACKSON_2 && (!JACKSON || !Jackson.isBean(beans) || prefersJackson2(beans))
                        ? Jackson2ErrGuard.writerOfTheMapperBean(beans)
                        : null;
        return jackson2 != null ? jackson2 : JACKSON ? Jackson.writer(beans, false) : JsonObject::plain;
    }

    private static boolean prefersJackson2(BeanFactory beans) {
        return beans.getBeanProvider(Environment.class).stream()
                .flatMap(settings -> Stream.of("converters", "codecs")
                        .map(stack -> settings.getProperty("spring.http." + stack + ".preferred-json-mapper", "")))
                .anyMatch("jackson2"::equalsIgnoreCase);
    }

    /** Loaded only where Jackson 3 is present. */
    private static final class Jackson {

        static boolean isBean(BeanFactory beans) {
            return beans.getBeanProvider(JsonMapper.class).getIfUnique() != null;
        }

        static Function<@Nullable Object, String> writer(BeanFactory beans, boolean bare) {
            ObjectWriter configured = beans.getBeanProvider(JsonMapper.class)
                    .getIfUnique(JsonMapper::shared)
                    .writer();
            ObjectWriter writer = bare
                    ? configured.without(SerializationFeature.WRAP_ROOT_VALUE, SerializationFeature.INDENT_OUTPUT)
                    : configured;
            return value -> {
                Assert.isTrue(!(value instanceof Throwable), "An exception would show its stack trace");
                StringWriter json = new StringWriter();
                try (JsonGenerator generator = writer.createGenerator(json)) {
                    writer.writeValue(new ExceptionRejectingGenerator(generator), value);
                }
                return json.toString();
            };
        }
    }
}
