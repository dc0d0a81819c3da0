package dev.handled.outcome;

import dev.handled.internal.json.JsonWriters;
import dev.handled.internal.model.StandardFields;
import dev.handled.internal.text.JsonObject;
import dev.handled.internal.text.OnceOnlyWarnings;
import dev.handled.property.Extension;
import dev.handled.property.InputError;
import dev.handled.property.Violation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.env.Environment;

/** Builds the fields that a problem has on every transport. */
final class ProblemFieldsFactory {

    /** The violations whose attributes say what would be accepted. Of a constraint, at most the limits are sent. */
    private static final Set<String> UNCONVERTED = Set.of("type_mismatch", "typeMismatch", "invalid");

    private final boolean includeLimits;
    private final Function<@Nullable Object, String> json;
    private final OnceOnlyWarnings warnings = new OnceOnlyWarnings();

    ProblemFieldsFactory(BeanFactory beans) {
        this.includeLimits = beans.getBeanProvider(Environment.class).stream()
                .anyMatch(environment -> environment.getProperty("handled.include-limits", Boolean.class, false));
        this.json = JsonWriters.forMembers(beans);
    }

    Map<String, Object> of(Outcome outcome, ProblemTexts texts, Optional<String> errorId) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("code", outcome.code());
        texts.detail().ifPresent(detail -> fields.put("detail", detail));
        if (outcome.retryable() || outcome.retryHint().isPresent()) {
            fields.put("retryable", outcome.retryable());
        }
        outcome.retryAfter()
                .ifPresent(delay ->
                        fields.put("retryAfter", delay.plusNanos(999_999_999).toSeconds()));
        addViolations(outcome, fields);
        errorId.ifPresent(id -> fields.put("errorId", id));
        Set<String> seen = new HashSet<>();
        for (Extension extension : outcome.properties(Extension.class)) {
            if (seen.add(extension.name())) {
                addExtension(extension, fields);
            }
        }
        return fields;
    }

    /** Many applications put their own list of errors in a {@code ProblemDetail}, so that one standard name is allowed while it is free. */
    @SuppressWarnings("NullAway") // an extension may be null
    private void addExtension(Extension extension, Map<String, Object> fields) {
        String name = extension.name();
        Object value = extension.value();
        if (StandardFields.NAMES.contains(name) && (!name.equals("errors") || fields.containsKey(name))) {
            warnings.once(
                    "The extension '" + name
                            + "' was left out, as a standard field has that name. Only a ProblemFormat that reads it from the Outcome can send it",
                    null);
            return;
        }
        try {
            if (!(value instanceof String
                    || value instanceof Integer
                    || value instanceof Long
                    || value instanceof Boolean)) {
                String unused = json.apply(value); // fails for a value that holds an exception
            }
            fields.put(name, value);
        } catch (Throwable fault) {
            warnings.once("The extension " + JsonObject.plain(name) + " could not be written and was left out", fault);
        }
    }

    private void addViolations(Outcome outcome, Map<String, Object> fields) {
        List<Violation> violations = outcome.violations();
        if (violations.isEmpty()) {
            return;
        }
        List<Map<String, Object>> entries =
                violations.stream().map(ProblemFieldsFactory::entry).collect(Collectors.toCollection(ArrayList::new));
        List<InputError> details =
                includeLimits || violations.stream().anyMatch(each -> UNCONVERTED.contains(each.code()))
                        ? outcome.inputErrors()
                        : List.of();
        for (int i = 0; i < details.size(); i++) {
            if (UNCONVERTED.contains(details.get(i).constraint())) {
                entries.get(i).putAll(details.get(i).attributes()); // "allowed" or "format"
            } else if (includeLimits) {
                ConstraintLimits.addTo(entries.get(i), details.get(i));
            }
        }
        fields.put("errors", entries);
        int omitted = outcome.omittedViolations();
        if (omitted > 0) {
            fields.put("errorsOmitted", omitted);
        }
    }

    private static Map<String, Object> entry(Violation violation) {
        String place = switch (violation.in()) {
            case BODY -> "pointer";
            case PARAMETER -> "parameter";
            case HEADER -> "header";
        };
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put(place, violation.name());
        entry.put("code", violation.code());
        entry.put("detail", violation.detail());
        return entry;
    }
}
