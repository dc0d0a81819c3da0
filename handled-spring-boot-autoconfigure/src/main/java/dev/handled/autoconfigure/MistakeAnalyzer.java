package dev.handled.autoconfigure;

import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.UnboundConfigurationPropertiesException;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.annotation.Order;

/** Explains a mistake in the starter's configuration. It ranks ahead of Boot's analyzers, which know no mend for these. */
@Order(-1)
final class MistakeAnalyzer extends AbstractFailureAnalyzer<Throwable> {

    @Override
    protected @Nullable FailureAnalysis analyze(Throwable failure, Throwable ignored) {
        ConfigurationMistake mistake = findCause(failure, ConfigurationMistake.class);
        if (mistake != null) {
            return new FailureAnalysis(mistake.description, mistake.mend, mistake);
        }
        UnboundConfigurationPropertiesException unbound =
                findCause(failure, UnboundConfigurationPropertiesException.class);
        if (unbound == null
                || !unbound.getUnboundProperties().stream()
                        .allMatch(property -> nameOf(property).startsWith("handled."))) {
            return null;
        }
        String unknown = unbound.getUnboundProperties().stream()
                .map(property -> "    " + nameOf(property)
                        + (property.getOrigin() != null ? " (" + property.getOrigin() + ")" : ""))
                .collect(Collectors.joining("\n"));
        String mend = unknown.contains("handled.mappings")
                ? "Number the entries of handled.mappings from 0 with no gap. The keys of an entry are "
                        + keysOf(HandledProperties.Mapping.class, "") + "."
                : "The keys under handled are " + keysOf(HandledProperties.class, "") + ".";
        return new FailureAnalysis("These keys are not known:\n" + unknown, "Correct or remove them. " + mend, unbound);
    }

    private static String nameOf(ConfigurationProperty property) {
        return property.getName().toString();
    }

    private static String keysOf(Class<?> group, String prefix) {
        List<String> keys = new ArrayList<>();
        for (RecordComponent component : group.getRecordComponents()) {
            String key =
                    prefix + component.getName().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
            keys.add(component.getType().isRecord() ? keysOf(component.getType(), key + ".") : key);
        }
        return String.join(", ", keys);
    }
}
