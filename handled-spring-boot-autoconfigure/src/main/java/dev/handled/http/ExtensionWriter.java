package dev.handled.http;

import dev.handled.internal.json.JsonWriters;
import dev.handled.internal.model.RelayedFields;
import dev.handled.internal.model.StandardFields;
import dev.handled.internal.text.JsonObject;
import dev.handled.internal.text.OnceOnlyWarnings;
import dev.handled.outcome.Outcome;
import dev.handled.property.Extension;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;

/** Adds the error's extensions and the customizers' JSON fields to a body, skipping any that fails. */
final class ExtensionWriter {

    private final List<ProblemCustomizer> customizers;
    private final Function<@Nullable Object, String> values;
    private final OnceOnlyWarnings warnings = new OnceOnlyWarnings();

    ExtensionWriter(BeanFactory beans) {
        this.customizers =
                beans.getBeanProvider(ProblemCustomizer.class).orderedStream().toList();
        this.values = JsonWriters.forMembers(beans);
    }

    void addTo(ProblemFields fields, Map<String, Object> extensions, Outcome outcome, ProblemExchange exchange) {
        Set<String> written = new HashSet<>();
        RelayedFields relayed = outcome.property(RelayedFields.class).orElse(null);
        extensions.forEach((name, value) -> {
            if (relayed == null || !relayed.extensions().contains(new Extension(name, value))) {
                write(fields, name, value, written);
            }
        });
        for (ProblemCustomizer customizer : customizers) {
            try {
                customizer.extensions(outcome, exchange).forEach((name, value) -> add(fields, name, value, written));
            } catch (Throwable fault) {
                warnings.once("The customizer " + customizer.getClass().getName() + " failed and was skipped", fault);
            }
        }
        extensions.forEach((name, value) -> write(fields, name, value, written));
    }

    private void add(ProblemFields fields, String name, @Nullable Object value, Set<String> written) {
        if (StandardFields.NAMES.contains(name)) {
            warnings.once("The extension '" + name + "' was left out, as a standard field has that name", null);
        } else if (!written.contains(name)) {
            fields.customized.add(name);
            write(fields, name, value, written);
        }
    }

    private void write(ProblemFields fields, String name, @Nullable Object value, Set<String> written) {
        if (written.add(name)) {
            try {
                fields.addWritten(name, value, values.apply(value));
            } catch (Throwable fault) {
                warnings.once(
                        "The extension " + JsonObject.plain(name) + " could not be written and was left out", fault);
            }
        }
    }
}
