package dev.handled.autoconfigure;

import dev.handled.internal.model.InvalidConfigurationException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.UnboundConfigurationPropertiesException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.annotation.Order;

/**
 * Reports invalid configuration of the starter. It runs before Boot's analyzers, which cannot suggest a fix for these
 * failures.
 */
@Order(-1)
final class InvalidConfigurationAnalyzer extends AbstractFailureAnalyzer<Throwable> {

    @Override
    protected @Nullable FailureAnalysis analyze(Throwable failure, Throwable ignored) {
        InvalidConfigurationException mistake = findCause(failure, InvalidConfigurationException.class);
        if (mistake != null) {
            return new FailureAnalysis(mistake.description, mistake.action, mistake);
        }
        UnboundConfigurationPropertiesException unbound =
                findCause(failure, UnboundConfigurationPropertiesException.class);
        if (unbound == null) {
            return null;
        }
        List<String> skipped = unbound.getUnboundProperties().stream()
                .map(property -> property.getName().toString())
                .filter(name -> name.startsWith("handled.mappings"))
                .toList();
        return skipped.isEmpty()
                ? null
                : new FailureAnalysis(
                        "These keys do not belong to a valid mapping: " + String.join(", ", skipped),
                        "Make handled.mappings a list, numbered from 0 with no gap, in which each entry has an 'exception'.",
                        unbound);
    }
}
