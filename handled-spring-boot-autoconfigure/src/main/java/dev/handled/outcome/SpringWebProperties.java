package dev.handled.outcome;

import dev.handled.Explanation.Answer;
import dev.handled.internal.spring.ErrorResponses;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.util.ClassUtils;
import org.springframework.web.ErrorResponse;

/** The properties that come from spring-web, which an application without a web stack does not have. */
final class SpringWebProperties {

    static final boolean PRESENT =
            ClassUtils.isPresent("org.springframework.http.HttpStatusCode", SpringWebProperties.class.getClassLoader());

    private static final ClassValue<Boolean> RESPONSES = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return ErrorResponse.class.isAssignableFrom(type) || ProblemDetail.class.isAssignableFrom(type);
        }
    };

    private SpringWebProperties() {}

    static List<Class<?>> types() {
        return PRESENT
                ? List.of(
                        HttpStatusCode.class,
                        HttpHeaders.class,
                        ErrorResponse.class,
                        ProblemDetail.class,
                        ResponseEntity.class)
                : List.of();
    }

    /**
     * Returns a source's properties. An {@code ErrorResponse} or {@code ProblemDetail} from the application is
     * unpacked.
     */
    static List<Object> propertiesOf(Answer answer) {
        List<Object> properties = answer.properties();
        Object first = properties.get(0);
        List<Object> inside = PRESENT && !answer.source().builtIn() && RESPONSES.get(first.getClass())
                ? ErrorResponses.inAnswer(first)
                : null;
        return inside != null
                ? Stream.concat(inside.stream(), properties.stream().skip(1)).toList()
                : properties;
    }

    /** Returns the exact status that a property states, or 0. */
    static int of(Object property) {
        return PRESENT && property instanceof HttpStatusCode status ? status.value() : 0;
    }

    static boolean isHeaders(Object property) {
        return PRESENT && property instanceof HttpHeaders;
    }

    /** Names an exact status in lower snake case. */
    static String code(int status) {
        HttpStatus known = HttpStatus.resolve(status);
        return known != null ? known.name().toLowerCase(Locale.ROOT) : "status_" + status;
    }
}
