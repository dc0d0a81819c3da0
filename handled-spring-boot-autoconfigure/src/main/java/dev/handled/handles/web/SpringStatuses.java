package dev.handled.handles.web;

import dev.handled.Handle;
import dev.handled.Handleable;
import dev.handled.handles.upstream.WaitHeaders;
import dev.handled.internal.Origins;
import dev.handled.property.ErrorCode;
import dev.handled.property.Extension;
import dev.handled.property.PublicMessage;
import dev.handled.property.RateLimit;
import dev.handled.property.RetryHint;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ProblemDetail;
import org.springframework.util.StringUtils;
import org.springframework.web.ErrorResponse;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.server.ResponseStatusException;

/** Reads {@code @ResponseStatus}, {@link ResponseStatusException} and any other {@link ErrorResponse}. */
final class SpringStatuses implements Handle<Handleable> {

    /** With these statuses Spring's own details quote the request, and differ between the two stacks. */
    private static final Set<Integer> QUOTING = Set.of(404, 405, 406, 413, 415);

    private static final ClassValue<Optional<ResponseStatus>> ANNOTATIONS = new ClassValue<>() {
        @Override
        protected Optional<ResponseStatus> computeValue(Class<?> type) {
            return Optional.ofNullable(AnnotatedElementUtils.findMergedAnnotation(type, ResponseStatus.class));
        }
    };

    @Override
    public Optional<Handleable> handle(Throwable error) {
        if (error instanceof ErrorResponse response) {
            List<Object> properties = propertiesOf(response, error);
            return Optional.of(() -> properties);
        }
        return ANNOTATIONS.get(error.getClass()).map(annotation -> {
            ProblemDetail body = ProblemDetail.forStatus(annotation.code());
            body.setDetail(annotation.reason().isEmpty() ? null : annotation.reason());
            ErrorResponse.Builder response = ErrorResponse.builder(error, body);
            if (!annotation.reason().isEmpty()) {
                response.detailMessageCode(annotation.reason()); // Spring takes a reason for a message key too
            }
            List<Object> properties = propertiesOf(response.build(), error);
            return () -> properties;
        });
    }

    private static List<Object> propertiesOf(ErrorResponse response, Throwable error) {
        ProblemDetail declared = response.getBody();

        String reason = error instanceof ResponseStatusException status ? status.getReason() : null;
        String text = declared.getDetail() != null ? declared.getDetail() : reason;
        String detail = text != null && isTheApplications(response, error) ? text : null;

        List<Object> properties = new ArrayList<>();
        properties.add(response.getStatusCode());
        if (detail != null) {
            properties.add(new PublicMessage(detail));
        }
        if (!response.getHeaders().isEmpty()) {
            properties.add(response.getHeaders());
            if (response.getHeaders().containsHeader(HttpHeaders.RETRY_AFTER)) {
                addWait(response, properties);
            }
        }
        if (declared.getProperties() != null) {
            declared.getProperties()
                    .forEach((name, value) -> properties.add(
                            name.equals("code") && value != null && StringUtils.hasText(value.toString())
                                    ? new ErrorCode(value.toString())
                                    : new Extension(name, value)));
        }
        // The type, title and message keys travel in a copy: the original is an exception, and would count as a link.
        ProblemDetail body = ProblemDetail.forStatus(response.getStatusCode());
        body.setType(declared.getType());
        body.setTitle(declared.getTitle());
        body.setInstance(declared.getInstance());
        body.setDetail(detail);
        ErrorResponse.Builder copy = ErrorResponse.builder(error, body)
                .typeMessageCode(response.getTypeMessageCode())
                .titleMessageCode(response.getTitleMessageCode())
                .detailMessageCode(
                        reason != null && detail != null && error.getClass() == ResponseStatusException.class
                                ? reason
                                : response.getDetailMessageCode());
        Object[] arguments = response.getDetailMessageArguments();
        properties.add((arguments != null ? copy.detailMessageArguments(arguments) : copy).build());
        return properties;
    }

    private static void addWait(ErrorResponse response, List<Object> properties) {
        Map<String, List<String>> header =
                Map.of(HttpHeaders.RETRY_AFTER, response.getHeaders().getOrEmpty(HttpHeaders.RETRY_AFTER));
        WaitHeaders.read(header, Clock.systemUTC())
                .ifPresent(wait -> properties.add(
                        response.getStatusCode().value() == 429 ? RateLimit.after(wait) : RetryHint.after(wait)));
    }

    /** A framework's text may name a route, a limit or what the client sent, and nobody here declared it public. */
    private static boolean isTheApplications(ErrorResponse response, Throwable error) {
        boolean wordedBySpring = error instanceof ErrorResponse
                && Origins.isSprings(error.getClass().getName())
                && error.getClass() != ResponseStatusException.class
                && error.getClass() != ErrorResponseException.class
                && QUOTING.contains(response.getStatusCode().value());
        return !wordedBySpring && !Origins.isFramework(error);
    }
}
