package dev.handled.http;

import dev.handled.internal.model.RetrySignal;
import dev.handled.outcome.Outcome;
import dev.handled.property.RateLimit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.LinkedCaseInsensitiveMap;
import org.springframework.util.MultiValueMap;
import org.springframework.util.MultiValueMapAdapter;
import org.springframework.util.StringUtils;

/** Works out the headers of a problem response. */
final class ProblemHeadersFactory {

    private static final Pattern TOKEN = Pattern.compile("[!#$%&'*+.^_`|~0-9A-Za-z-]+");
    private static final Pattern UNSENDABLE = Pattern.compile("[^\\t\\x20-\\x7e\\xa0-\\xff]");

    /** An error cannot set these headers, because they describe the body that the starter writes. */
    private static final Set<String> RESERVED =
            Set.of("content-type", "content-length", "content-encoding", "transfer-encoding");

    private final ProblemRenderer.Settings settings;
    private final boolean retryHeaders;

    ProblemHeadersFactory(ProblemRenderer.Settings settings, boolean retryHeaders) {
        this.settings = settings;
        this.retryHeaders = retryHeaders;
    }

    MultiValueMap<String, String> of(Outcome outcome, ProblemExchange exchange) {
        MultiValueMap<String, String> headers =
                new MultiValueMapAdapter<>(new LinkedCaseInsensitiveMap<>(4, Locale.ROOT));
        for (HttpHeaders declared : outcome.properties(HttpHeaders.class)) {
            declared.forEach((name, values) -> addDeclared(headers, name, values));
        }
        List<String> readable = new ArrayList<>(4);
        String retryAfter = outcome.retryAfter()
                .map(ProblemHeadersFactory::seconds)
                .or(() -> Optional.ofNullable(headers.getFirst(HttpHeaders.RETRY_AFTER)))
                .or(() -> exchange.responseHeader(HttpHeaders.RETRY_AFTER))
                .orElse(null);
        if (retryAfter != null) {
            headers.set(HttpHeaders.RETRY_AFTER, retryAfter);
            readable.add(HttpHeaders.RETRY_AFTER);
        }
        if (retryHeaders && outcome.stopsAutomaticRetries() && !headers.containsKey(RetrySignal.SHOULD_RETRY_HEADER)) {
            headers.set(RetrySignal.SHOULD_RETRY_HEADER, "false");
            readable.add(RetrySignal.SHOULD_RETRY_HEADER);
        }
        if (retryHeaders && outcome.retryAfterIsUpstream() && !headers.containsKey(RetrySignal.SCOPE_HEADER)) {
            headers.set(RetrySignal.SCOPE_HEADER, RequestPaths.toUriReference(exchange.path()));
            readable.add(RetrySignal.SCOPE_HEADER);
        }
        if (settings.quotaHeaders() != QuotaHeaders.NONE) {
            outcome.property(RateLimit.class)
                    .filter(limit -> limit.remaining().isPresent())
                    .ifPresent(limit -> quotaHeaders(limit, outcome).forEach((name, value) -> {
                        headers.set(name, value);
                        readable.add(name);
                    }));
        }
        if (outcome.status() == 429 || (outcome.status() != 304 && !headers.containsKey(HttpHeaders.CACHE_CONTROL))) {
            headers.set(HttpHeaders.CACHE_CONTROL, "no-store");
        }
        if (needsChallenge(outcome, exchange) && !headers.containsKey(HttpHeaders.WWW_AUTHENTICATE)) {
            headers.set(HttpHeaders.WWW_AUTHENTICATE, settings.wwwAuthenticate());
        }
        if (!readable.isEmpty()
                && exchange.responseHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN)
                        .isPresent()) {
            expose(readable, headers, exchange);
        }
        return headers;
    }

    /** If several exceptions in the cause chain declare a header, the outermost wins. */
    private static void addDeclared(MultiValueMap<String, String> headers, String name, List<String> values) {
        if (TOKEN.matcher(name).matches()
                && !RESERVED.contains(name.toLowerCase(Locale.ROOT))
                && !headers.containsKey(name)) {
            values.stream()
                    .filter(Objects::nonNull)
                    .forEach(value -> headers.add(
                            name, UNSENDABLE.matcher(value).replaceAll(" ").strip()));
        }
    }

    /** A bare status gets no default challenge: it comes from an entry point or a filter, which chooses its own. */
    private boolean needsChallenge(Outcome outcome, ProblemExchange exchange) {
        return outcome.status() == 401
                && !settings.wwwAuthenticate().isEmpty()
                && !(outcome.error() instanceof HttpStatusCode)
                && exchange.responseHeader(HttpHeaders.WWW_AUTHENTICATE).isEmpty();
    }

    private Map<String, String> quotaHeaders(RateLimit limit, Outcome outcome) {
        long remaining = limit.remaining().orElseThrow();
        Optional<String> reset = outcome.retryAfter().map(ProblemHeadersFactory::seconds);
        Map<String, String> headers = new LinkedHashMap<>();
        if (settings.quotaHeaders() == QuotaHeaders.IETF) {
            headers.put(
                    "RateLimit",
                    "\"default\";r=" + remaining
                            + reset.map(seconds -> ";t=" + seconds).orElse(""));
            limit.quota()
                    .ifPresent(quota -> headers.put(
                            "RateLimit-Policy",
                            "\"default\";q=" + quota.limit()
                                    + quota.window()
                                            .map(window -> ";w=" + seconds(window))
                                            .orElse("")));
        } else {
            limit.quota().ifPresent(quota -> headers.put("X-RateLimit-Limit", Long.toString(quota.limit())));
            headers.put("X-RateLimit-Remaining", Long.toString(remaining));
            reset.ifPresent(seconds -> headers.put("X-RateLimit-Reset", seconds));
        }
        return headers;
    }

    private static void expose(List<String> names, MultiValueMap<String, String> headers, ProblemExchange exchange) {
        String exposed = exchange.responseHeader(HttpHeaders.ACCESS_CONTROL_EXPOSE_HEADERS)
                .orElse("");
        for (String name : StringUtils.tokenizeToStringArray(exposed, ",")) {
            names.removeIf(name::equalsIgnoreCase);
        }
        if (!names.isEmpty()) {
            headers.add(HttpHeaders.ACCESS_CONTROL_EXPOSE_HEADERS, String.join(", ", names));
        }
    }

    /** Rounds up, so that a client that waits this long is not early. */
    private static String seconds(Duration span) {
        return Long.toString(Math.min(span.toSeconds(), Integer.MAX_VALUE) + (span.toNanosPart() > 0 ? 1 : 0));
    }
}
