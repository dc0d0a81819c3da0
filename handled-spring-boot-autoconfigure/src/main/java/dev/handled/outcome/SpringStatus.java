package dev.handled.outcome;

import java.util.List;
import java.util.Locale;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.ClassUtils;
import org.springframework.web.ErrorResponse;

/** The properties that come from spring-web, which an application without a web stack does not have. */
final class SpringStatus {

    private static final boolean PRESENT =
            ClassUtils.isPresent("org.springframework.http.HttpStatusCode", SpringStatus.class.getClassLoader());

    private SpringStatus() {}

    static List<Class<?>> types() {
        return PRESENT ? List.of(HttpStatusCode.class, HttpHeaders.class, ErrorResponse.class) : List.of();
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
