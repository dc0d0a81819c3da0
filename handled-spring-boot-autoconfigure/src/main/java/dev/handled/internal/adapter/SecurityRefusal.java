package dev.handled.internal.adapter;

import dev.handled.HandleSource;
import dev.handled.Handleable;
import dev.handled.http.ProblemExchange;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.internal.model.ProblemTitle;
import dev.handled.internal.model.Refusal;
import dev.handled.internal.model.TypeUri;
import dev.handled.outcome.Outcome;
import dev.handled.property.ErrorCode;
import dev.handled.property.Extension;
import dev.handled.property.PublicMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.logging.LogLevel;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.StringUtils;

/** One of Spring Security's default responses: its status, what the application declares for its exception, and a reason for the log. */
public final class SecurityRefusal extends Refusal implements Handleable {

    /** The properties that the application can set on such a response. Security decides the status and the headers. */
    private static final List<Class<?>> CUSTOMIZABLE = List.of(
            ErrorCode.class, PublicMessage.class, Extension.class, ProblemTitle.class, TypeUri.class, LogLevel.class);

    private static final Predicate<Class<?>> ABOUT_A_TOKEN =
            OptionalTypes.extending("org.springframework.security.oauth2.core.OAuth2AuthenticationException");

    private static final Pattern CHALLENGE_ERROR = Pattern.compile("\\berror(?:_description)?=\"([^\"]*)\"");

    /** Shorter parts of a header, such as its scheme, are ordinary words. */
    private static final int SHORTEST_SECRET = 8;

    private final List<Object> properties;

    private SecurityRefusal(List<Object> properties, @Nullable Throwable exception, String handle, String reason) {
        super(properties.get(0), exception, handle, reason);
        this.properties = properties;
    }

    /**
     * Returns the error to render.
     *
     * @param denial the outcome of Security's exception, if Security has published one
     */
    public static Object of(
            HttpStatusCode status,
            @Nullable Outcome denial,
            Function<Object, Outcome> decider,
            ProblemExchange exchange) {
        Throwable exception =
                denial != null && denial.decidedAt().orElse(denial.error()) instanceof Throwable error ? error : null;
        List<Object> properties = new ArrayList<>(List.of(status));
        String handle = exception != null
                        || exchange.responseHeader(HttpHeaders.WWW_AUTHENTICATE).isPresent()
                ? "spring-security"
                : HandleSource.ITSELF.name();
        List<Outcome> declared = new ArrayList<>(Stream.ofNullable(denial).toList());
        // Only for a token: the cause of a wrong password may tell which users exist.
        if (exception != null && ABOUT_A_TOKEN.test(exception.getClass()) && exception.getCause() != null) {
            declared.add(decider.apply(exception.getCause()));
        }
        for (Outcome each : declared) {
            if (each.status() == status.value()) {
                CUSTOMIZABLE.forEach(type -> properties.addAll(each.properties(type)));
                handle = each.decidedBy()
                        .map(HandleSource::name)
                        .filter(name -> !name.equals("spring-security"))
                        .orElse(handle);
            }
        }
        return new SecurityRefusal(
                properties, exception, handle, withoutCredentials(reason(status, exception, exchange), exchange));
    }

    private static String reason(HttpStatusCode status, @Nullable Throwable exception, ProblemExchange exchange) {
        boolean anonymous = status.value() == 401
                && exchange.requestHeader(HttpHeaders.AUTHORIZATION).isEmpty();
        if (exception != null) {
            return exception.getClass().getSimpleName() + ": " + exception.getMessage()
                    + (anonymous ? " (the request has no Authorization header)" : "");
        }
        String challenged = CHALLENGE_ERROR
                .matcher(exchange.responseHeader(HttpHeaders.WWW_AUTHENTICATE).orElse(""))
                .results()
                .map(error -> error.group(1))
                .collect(Collectors.joining(": "));
        if (!challenged.isEmpty()) {
            return challenged;
        }
        return switch (status.value()) {
            case 401 ->
                anonymous ? "the request has no Authorization header" : "the Authorization header was not accepted";
            case 403 -> "a filter denied access, as Security's authorization rules and CSRF protection do";
            default -> status.toString();
        };
    }

    /** An application's decoder may quote the token that it rejects, or a part of it. */
    private static String withoutCredentials(String reason, ProblemExchange exchange) {
        String sent = String.join(
                " ",
                exchange.requestHeader(HttpHeaders.AUTHORIZATION).orElse(""),
                exchange.requestHeader(HttpHeaders.COOKIE).orElse(""),
                exchange.queryString().orElse(""));
        String safe = reason;
        for (String part : StringUtils.tokenizeToStringArray(sent, " .;&=")) {
            safe = part.length() >= SHORTEST_SECRET ? safe.replace(part, "[credentials]") : safe;
        }
        return safe;
    }

    @Override
    public List<?> properties() {
        return properties;
    }
}
