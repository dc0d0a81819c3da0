package dev.handled.handles.upstream;

import dev.handled.property.UpstreamError;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * An upstream error response, independent of the client that received it.
 *
 * @param status the effective status: an SDK may know that a 400 means throttling
 * @param text the start of the body
 * @param said the status, code and detail that the upstream service reported
 * @param problem the whole body, if it is {@code application/problem+json}
 * @param retryable whether the upstream service says that a retry can succeed
 */
record UpstreamResponse(
        int status,
        UpstreamHeaders headers,
        String text,
        UpstreamError said,
        Optional<String> problem,
        Optional<Boolean> retryable) {

    static final int BODY_LIMIT = 64 * 1024;

    private static final boolean JACKSON =
            ClassUtils.isPresent("tools.jackson.core.json.JsonFactory", UpstreamResponse.class.getClassLoader());

    UpstreamResponse(int status, UpstreamHeaders headers, String text, UpstreamError said) {
        this(
                status,
                headers,
                text.substring(0, Math.min(text.length(), BODY_LIMIT)),
                said,
                Optional.empty(),
                shouldRetry(headers));
    }

    /** For a client that exposes only the status, the headers and a message. */
    static UpstreamResponse bare(int status, UpstreamHeaders headers, @Nullable String text) {
        return new UpstreamResponse(
                status,
                headers,
                Objects.requireNonNullElse(text, ""),
                new UpstreamError(status, Optional.empty(), Optional.empty()));
    }

    /** For a plain HTTP client, whose body may be a problem. */
    static UpstreamResponse http(int status, UpstreamHeaders headers, ByteBuffer body) {
        String text = StandardCharsets.UTF_8
                .decode(body.slice(body.position(), Math.min(body.remaining(), BODY_LIMIT)))
                .toString();
        boolean problem = JACKSON
                && headers.all("content-type")
                        .anyMatch(type -> StringUtils.startsWithIgnoreCase(type, "application/problem+json"));
        return read(status, headers, text, problem ? text : null, body.remaining() <= BODY_LIMIT);
    }

    /** Takes the fields from a standard body that stands for this response's envelope. */
    UpstreamResponse withProblem(String standard) {
        return read(status, headers, text, standard, true);
    }

    private static UpstreamResponse read(
            int status, UpstreamHeaders headers, String text, @Nullable String problem, boolean whole) {
        Map<String, String> fields = problem != null ? ProblemFieldReader.in(problem) : Map.of();
        return new UpstreamResponse(
                status,
                headers,
                text,
                new UpstreamError(
                        status, Optional.ofNullable(fields.get("code")), Optional.ofNullable(fields.get("detail"))),
                Optional.ofNullable(whole ? problem : null),
                retryable(
                        status,
                        headers,
                        Optional.ofNullable(fields.get("retryable")).map(Boolean::valueOf)));
    }

    /**
     * {@code X-Should-Retry: false} only stops automatic retries. The body's {@code retryable} field says whether a
     * later attempt may succeed; if the body has no such field, a 429 or a {@code Retry-After} implies that it may.
     */
    private static Optional<Boolean> retryable(int status, UpstreamHeaders headers, Optional<Boolean> inBody) {
        if (!stopsRetries(headers)) {
            return shouldRetry(headers).or(() -> inBody);
        }
        return inBody.or(() -> Optional.of(
                status == 429 || headers.all("retry-after").findAny().isPresent()));
    }

    boolean stopsRetries() {
        return stopsRetries(headers);
    }

    private static boolean stopsRetries(UpstreamHeaders headers) {
        return headers.all("x-should-retry").anyMatch("false"::equalsIgnoreCase);
    }

    /** For the SDKs of AI services, which report an error inside a stream with the stream's own status, 200. */
    static UpstreamResponse sdk(
            int status, UpstreamHeaders headers, String body, Optional<String> code, Optional<String> message) {
        int effectiveStatus = status >= 400
                ? status
                : switch (code.orElse("")) {
                    case "rate_limit_error", "rate_limit_exceeded", "insufficient_quota" -> 429;
                    case "overloaded_error", "server_is_overloaded" -> 529;
                    case "timeout_error" -> 504;
                    default -> status;
                };
        return new UpstreamResponse(effectiveStatus, headers, body, new UpstreamError(status, code, message));
    }

    private static Optional<Boolean> shouldRetry(UpstreamHeaders headers) {
        return Stream.concat(headers.all("x-should-retry"), headers.all("stripe-should-retry"))
                .findFirst()
                .filter(value -> value.equalsIgnoreCase("true") || value.equalsIgnoreCase("false"))
                .map(Boolean::valueOf);
    }
}
