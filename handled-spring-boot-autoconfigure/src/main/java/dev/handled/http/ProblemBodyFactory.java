package dev.handled.http;

import dev.handled.internal.http.ProblemTypeUris;
import dev.handled.internal.http.TypeLinks;
import dev.handled.outcome.FailureReporter;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.ProblemTexts;
import dev.handled.property.Violation;
import java.net.URI;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.web.ErrorResponse;

/**
 * Builds the JSON fields of a problem body. The standard fields bypass the JSON mapper, so that its settings cannot
 * change them.
 */
final class ProblemBodyFactory {

    private final ProblemRenderer.Settings settings;

    private final ExtensionWriter extensions;
    private final @Nullable TypeLinks pages;

    ProblemBodyFactory(ProblemRenderer.Settings settings, BeanFactory beans) {
        this.settings = settings;

        this.extensions = new ExtensionWriter(beans);
        this.pages = beans.getBeanProvider(TypeLinks.class).getIfUnique();
    }

    /** The shared fields are those that every transport has. This method takes them out of their map. */
    ProblemFields of(
            Outcome outcome,
            ProblemTexts texts,
            Map<String, Object> shared,
            ProblemExchange exchange,
            @Nullable String retryAfter,
            @Nullable String traceId) {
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
                .add("detail", shared.remove("detail"))
                .add("instance", instance != null ? instance.toString() : RequestPaths.toUriReference(exchange.path()))
                .add("code", shared.remove("code"))
                .add("retryable", shared.remove("retryable"));
        shared.remove("retryAfter"); // the header's value counts, which a filter may have set
        if (retryAfter != null && isSeconds(retryAfter)) {
            fields.add("retryAfter", Long.valueOf(retryAfter));
        }
        if (outcome.property(Violation.class).isPresent()) {
            fields.add("errors", shared.remove("errors")).add("errorsOmitted", shared.remove("errorsOmitted"));
        }
        fields.add("traceId", traceId).add("errorId", shared.remove("errorId"));
        if (settings.includeCauses()) {
            fields.add("causes", FailureReporter.causes(outcome.error()));
        }
        extensions.addTo(fields, shared, outcome, exchange);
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
}
