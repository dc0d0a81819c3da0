package dev.handled.internal.spring;

import dev.handled.Handle;
import dev.handled.Handleable;
import dev.handled.internal.exception.ExceptionOrigins;
import dev.handled.property.Effect;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.ProblemDetail;
import org.springframework.web.ErrorResponse;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.context.request.async.AsyncRequestTimeoutException;
import org.springframework.web.server.ResponseStatusException;

/** Reads {@code @ResponseStatus}, {@link ResponseStatusException} and any other {@link ErrorResponse}. */
public final class SpringStatusHandle implements Handle<Handleable> {

    /**
     * For these statuses, Spring's default {@code detail} quotes the request and differs between Spring MVC and
     * WebFlux.
     */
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
            if (error instanceof AsyncRequestTimeoutException) {
                properties.add(Effect.UNKNOWN); // the handler may still be running
            }
            return Optional.of(() -> properties);
        }
        return ANNOTATIONS.get(error.getClass()).map(annotation -> {
            ProblemDetail body = ProblemDetail.forStatus(annotation.code());
            body.setDetail(annotation.reason().isEmpty() ? null : annotation.reason());
            ErrorResponse.Builder response = ErrorResponse.builder(error, body);
            if (!annotation.reason().isEmpty()) {
                response.detailMessageCode(annotation.reason()); // Spring also uses the reason as a message code
            }
            List<Object> properties = propertiesOf(response.build(), error);
            return () -> properties;
        });
    }

    private static List<Object> propertiesOf(ErrorResponse response, Throwable error) {
        boolean hasDetail = response.getBody().getDetail() != null
                || (error instanceof ResponseStatusException status && status.getReason() != null);
        return ErrorResponses.propertiesOf(response, hasDetail && isApplicationDetail(response, error));
    }

    /**
     * Whether the application wrote the detail. A framework's text may reveal a route, a limit or client input, and the
     * application has not declared it public.
     */
    private static boolean isApplicationDetail(ErrorResponse response, Throwable error) {
        boolean springsDefault = error instanceof ErrorResponse
                && ExceptionOrigins.isSprings(error.getClass().getName())
                && error.getClass() != ResponseStatusException.class
                && error.getClass() != ErrorResponseException.class
                && QUOTING.contains(response.getStatusCode().value());
        return !springsDefault && !ExceptionOrigins.isFramework(error);
    }
}
