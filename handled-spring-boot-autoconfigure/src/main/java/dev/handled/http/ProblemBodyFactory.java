package dev.handled.http;

import dev.handled.internal.http.ProblemTypeUris;
import dev.handled.internal.http.TypeLinks;
import dev.handled.outcome.FailureReporter;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.ProblemTexts;
import dev.handled.property.InputError;
import dev.handled.property.Violation;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.web.ErrorResponse;

/**
 * Builds the JSON fields of a problem body. The standard fields bypass the JSON mapper, so that its settings cannot
 * change them.
 */
final class ProblemBodyFactory {

    /** The violations whose attributes say what would be accepted. Of a constraint, at most the limits are sent. */
    private static final Set<String> UNCONVERTED = Set.of("type_mismatch", "typeMismatch", "invalid");

    private final ProblemRenderer.Settings settings;

    private final boolean includeLimits;
    private final ExtensionWriter extensions;
    private final @Nullable TypeLinks pages;

    ProblemBodyFactory(ProblemRenderer.Settings settings, BeanFactory beans) {
        this.settings = settings;

        this.includeLimits = beans.getBeanProvider(Environment.class).stream()
                .anyMatch(environment -> environment.getProperty("handled.include-limits", Boolean.class, false));
        this.extensions = new ExtensionWriter(beans);
        this.pages = beans.getBeanProvider(TypeLinks.class).getIfUnique();
    }

    ProblemFields of(
            Outcome outcome,
            ProblemTexts texts,
            ProblemExchange exchange,
            @Nullable String retryAfter,
            @Nullable String traceId,
            @Nullable String errorId) {
        String code = outcome.code();

        ErrorResponse declared = outcome.property(ErrorResponse.class).orElse(null);
        URI instance = declared != null ? declared.getBody().getInstance() : null;
        if (instance != null && outcome.upstreamError().isPresent()) {
            instance = null; // it may be a copy of the called service's problem, with an internal path
        }
        ProblemFields fields = new ProblemFields()
                .add(
                        "type",
                        texts.type().isPresent()
                                ? texts.type().get()
                                : ProblemTypeUris.type(code, outcome.status(), settings.typeBaseUri(), pages))
                .add("title", texts.title())
                .add("status", outcome.status())
                .add("detail", texts.detail().orElse(null))
                .add("instance", instance != null ? instance.toString() : RequestPaths.toUriReference(exchange.path()))
                .add("code", code);
        if (outcome.retryable() || outcome.retryHint().isPresent()) {
            fields.add("retryable", outcome.retryable());
        }
        if (retryAfter != null && isSeconds(retryAfter)) {
            fields.add("retryAfter", Long.valueOf(retryAfter));
        }
        addViolations(outcome, fields);
        fields.add("traceId", traceId).add("errorId", errorId);
        if (settings.includeCauses()) {
            fields.add("causes", FailureReporter.causes(outcome.error()));
        }
        extensions.addTo(fields, outcome, exchange);
        return fields;
    }

    /** Whether a {@code Retry-After} value is a number of seconds rather than a date. */
    static boolean isSeconds(String retryAfter) {
        for (int i = 0; i < retryAfter.length(); i++) {
            if (retryAfter.charAt(i) < '0' || retryAfter.charAt(i) > '9') {
                return false;
            }
        }
        return !retryAfter.isEmpty() && retryAfter.length() <= 10;
    }

    private void addViolations(Outcome outcome, ProblemFields fields) {
        List<Violation> violations = outcome.violations();
        if (violations.isEmpty()) {
            return;
        }
        List<Map<String, Object>> entries =
                violations.stream().map(ProblemBodyFactory::entry).collect(Collectors.toCollection(ArrayList::new));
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
        fields.add("errors", entries);
        int omitted = outcome.omittedViolations();
        fields.add("errorsOmitted", omitted > 0 ? omitted : null);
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
