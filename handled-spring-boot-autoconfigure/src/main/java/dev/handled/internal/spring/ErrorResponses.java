package dev.handled.internal.spring;

import dev.handled.internal.exception.CallbackFailureLog;
import dev.handled.internal.text.TimeParser;
import dev.handled.property.ErrorCode;
import dev.handled.property.Extension;
import dev.handled.property.PublicMessage;
import dev.handled.property.RateLimit;
import dev.handled.property.RetryHint;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ProblemDetail;
import org.springframework.util.StringUtils;
import org.springframework.web.ErrorResponse;
import org.springframework.web.server.ResponseStatusException;

/**
 * Converts an {@link ErrorResponse} or a {@link ProblemDetail} to properties, whether it was thrown or returned by a
 * handle.
 */
public final class ErrorResponses {

    private ErrorResponses() {}

    /** Returns null if the handle's result is neither type, has a status below 300, or cannot be read. */
    public static @Nullable List<Object> inAnswer(Object answer) {
        try {
            Object whole = answer instanceof ProblemDetail body ? new Bare(body) : answer;
            return whole instanceof ErrorResponse response
                            && response.getStatusCode().value() >= 300
                    ? propertiesOf(response, true)
                    : null;
        } catch (RuntimeException fault) {
            CallbackFailureLog.report(
                    CallbackFailureLog.reportedFor(answer),
                    "Reading a " + answer.getClass().getName(),
                    fault);
            return null;
        }
    }

    /** The detail is left out unless it is the application's own text. */
    public static List<Object> propertiesOf(ErrorResponse response, boolean withDetail) {
        ProblemDetail declared = response.getBody();
        String reason = response instanceof ResponseStatusException status ? status.getReason() : null;
        String detail = !withDetail ? null : declared.getDetail() != null ? declared.getDetail() : reason;
        List<Object> properties = new ArrayList<>();
        properties.add(response.getStatusCode());
        if (detail != null) {
            properties.add(new PublicMessage(detail));
        }
        if (!response.getHeaders().isEmpty()) {
            properties.add(response.getHeaders());
            TimeParser.retryAfter(
                            response.getHeaders().getOrEmpty(HttpHeaders.RETRY_AFTER).stream()
                                    .filter(Objects::nonNull)
                                    .map(String::strip),
                            Instant.now())
                    .ifPresent(delay -> properties.add(
                            response.getStatusCode().value() == 429 ? RateLimit.after(delay) : RetryHint.after(delay)));
        }
        if (declared.getProperties() != null) {
            declared.getProperties()
                    .forEach((name, value) -> properties.add(
                            name.equals("code") && value != null && StringUtils.hasText(value.toString())
                                    ? new ErrorCode(value.toString())
                                    : new Extension(name, value)));
        }
        ProblemDetail body = ProblemDetail.forStatus(response.getStatusCode());
        body.setType(declared.getType());
        body.setTitle(declared.getTitle());
        body.setInstance(declared.getInstance());
        body.setDetail(detail);
        String detailKey = reason != null && detail != null && response.getClass() == ResponseStatusException.class
                ? reason // Spring also uses the reason as a message code
                : response.getDetailMessageCode();
        properties.add(new ErrorResponseMessageCodes(body, response, detailKey, response.getDetailMessageArguments()));
        return properties;
    }

    /** Returns the status phrase, or a general one for a status that has none. */
    public static String titleOf(int status) {
        HttpStatus known = HttpStatus.resolve(status);
        return known != null
                ? known.getReasonPhrase()
                : status >= 400 && status < 500 ? "Client Error" : status >= 500 ? "Server Error" : "Status " + status;
    }

    private record Bare(ProblemDetail getBody) implements ErrorResponse {
        @Override
        public HttpStatusCode getStatusCode() {
            return HttpStatusCode.valueOf(getBody.getStatus());
        }
    }
}
