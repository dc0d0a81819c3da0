package dev.handled.http;

import dev.handled.internal.json.NoExceptions;
import dev.handled.outcome.Outcome;
import dev.handled.property.Extension;
import java.io.StringWriter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** Adds an error's extensions and the customizers' members to a body, leaving out each one that fails. */
final class Extensions {

    private static final boolean JACKSON =
            ClassUtils.isPresent("tools.jackson.databind.json.JsonMapper", Extensions.class.getClassLoader());

    private final List<ProblemCustomizer> customizers;
    private final Function<@Nullable Object, String> values;
    private final Warnings warnings = new Warnings();

    Extensions(BeanFactory beans) {
        this.customizers =
                beans.getBeanProvider(ProblemCustomizer.class).orderedStream().toList();
        this.values = JACKSON ? Jackson.writer(beans) : JsonObject::plain;
    }

    void addTo(JsonObject json, Outcome outcome, ProblemExchange exchange) {
        Set<String> written = new HashSet<>();
        for (Extension extension : outcome.properties(Extension.class)) {
            add(json, extension.name(), extension.value(), written);
        }
        for (ProblemCustomizer customizer : customizers) {
            try {
                customizer.extensions(outcome, exchange).forEach((name, value) -> add(json, name, value, written));
            } catch (Throwable fault) {
                warnings.once("The customizer " + customizer.getClass().getName() + " failed and was skipped", fault);
            }
        }
    }

    private void add(JsonObject json, String name, @Nullable Object value, Set<String> written) {
        if (ProblemBody.STANDARD_MEMBERS.contains(name)) {
            warnings.once("The extension '" + name + "' was left out, as a standard member has that name", null);
        } else if (written.add(name)) {
            try {
                json.raw(name, values.apply(value));
            } catch (Throwable fault) {
                warnings.once(
                        "The extension " + JsonObject.plain(name) + " could not be written and was left out", fault);
            }
        }
    }

    /** Loaded only where Jackson is present. */
    private static final class Jackson {

        static Function<@Nullable Object, String> writer(BeanFactory beans) {
            ObjectWriter writer = beans.getBeanProvider(JsonMapper.class)
                    .getIfUnique(JsonMapper::shared)
                    .writer()
                    .without(SerializationFeature.WRAP_ROOT_VALUE, SerializationFeature.INDENT_OUTPUT);
            return value -> {
                Assert.isTrue(!(value instanceof Throwable), "An exception would show its stack trace");
                StringWriter json = new StringWriter();
                try (JsonGenerator generator = writer.createGenerator(json)) {
                    writer.writeValue(new NoExceptions(generator), value);
                }
                return json.toString();
            };
        }
    }
}
