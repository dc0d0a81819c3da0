package dev.handled.http;

import dev.handled.outcome.FailureReporter;
import dev.handled.outcome.Outcome;
import dev.handled.property.Violation;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.ErrorResponse;
import org.springframework.web.util.UriUtils;

/** Writes the members of a problem. They are written by hand, so that no setting of a mapper can change them. */
final class ProblemBody {

    static final Set<String> STANDARD_MEMBERS = Set.of(
            "type",
            "title",
            "status",
            "detail",
            "instance",
            "code",
            "retryable",
            "retryAfter",
            "errors",
            "errorsOmitted",
            "traceId",
            "errorId",
            "causes");

    private static final Pattern SECONDS = Pattern.compile("\\d{1,10}");

    private final ProblemRenderer.Settings settings;
    private final Translations translations;
    private final Extensions extensions;

    ProblemBody(ProblemRenderer.Settings settings, Translations translations, Extensions extensions) {
        this.settings = settings;
        this.translations = translations;
        this.extensions = extensions;
    }

    String write(
            Outcome outcome,
            ProblemExchange exchange,
            @Nullable String retryAfter,
            @Nullable String traceId,
            @Nullable String errorId) {
        String code = outcome.code();
        ErrorResponse declared = outcome.property(ErrorResponse.class).orElse(null);
        URI instance = declared != null ? declared.getBody().getInstance() : null;
        JsonObject json = new JsonObject()
                .text("type", type(code, declared, exchange))
                .text(
                        "title",
                        translations.title(code, declared, exchange).orElseGet(() -> title(outcome.status(), declared)))
                .raw("status", Integer.toString(outcome.status()))
                .text(
                        "detail",
                        translations
                                .detail(outcome, declared, exchange)
                                .or(outcome::message)
                                .orElse(null))
                .text("instance", instance != null ? instance.toString() : RequestPaths.toUriReference(exchange.path()))
                .text("code", code);
        if (outcome.retryable() || outcome.retryHint().isPresent()) {
            json.raw("retryable", Boolean.toString(outcome.retryable()));
        }
        if (outcome.retryAfter().isPresent()) {
            json.raw("retryAfter", retryAfter);
        } else if (retryAfter != null && SECONDS.matcher(retryAfter).matches()) {
            json.raw("retryAfter", Long.valueOf(retryAfter).toString());
        }
        addViolations(outcome, json);
        json.text("traceId", traceId).text("errorId", errorId);
        if (settings.includeCauses()) {
            json.raw("causes", JsonObject.plain(FailureReporter.causes(outcome.error())));
        }
        extensions.addTo(json, outcome, exchange);
        return json.close();
    }

    private @Nullable String type(String code, @Nullable ErrorResponse declared, ProblemExchange exchange) {
        if (declared != null) {
            URI own = declared.getBody().getType();
            String type = translations.type(declared, exchange).orElse(own != null ? own.toString() : "about:blank");
            if (!type.equals("about:blank")) {
                return type;
            }
        }
        if (settings.typeBaseUri() == null) {
            return null;
        }
        String base = settings.typeBaseUri().toString();
        boolean joined = "/:#=".indexOf(base.charAt(base.length() - 1)) >= 0;
        return base
                + (joined ? "" : settings.typeBaseUri().isOpaque() ? ":" : "/")
                + UriUtils.encode(code, StandardCharsets.UTF_8);
    }

    private static String title(int status, @Nullable ErrorResponse declared) {
        String own = declared != null ? declared.getBody().getTitle() : null;
        if (own != null) {
            return own;
        }
        HttpStatus known = HttpStatus.resolve(status);
        return known != null
                ? known.getReasonPhrase()
                : status >= 400 && status < 500 ? "Client Error" : status >= 500 ? "Server Error" : "Status " + status;
    }

    private static void addViolations(Outcome outcome, JsonObject json) {
        List<Violation> violations = outcome.violations();
        if (violations.isEmpty()) {
            return;
        }
        json.raw("errors", violations.stream().map(ProblemBody::entry).collect(Collectors.joining(",", "[", "]")));
        int omitted = outcome.omittedViolations();
        json.raw("errorsOmitted", omitted > 0 ? Integer.toString(omitted) : null);
    }

    private static String entry(Violation violation) {
        String place = switch (violation.in()) {
            case BODY -> "pointer";
            case PARAMETER -> "parameter";
            case HEADER -> "header";
        };
        return new JsonObject()
                .text(place, violation.name())
                .text("code", violation.code())
                .text("detail", violation.detail())
                .close();
    }
}
