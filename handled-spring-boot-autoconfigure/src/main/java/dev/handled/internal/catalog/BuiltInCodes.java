package dev.handled.internal.catalog;

import dev.handled.internal.model.ErrorStatuses;
import dev.handled.property.ErrorKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.ClassUtils;

/**
 * The error codes that the starter sends without any declaration: one for each {@link ErrorKind}, and one for each
 * status that Spring or the embedded server produces.
 */
public final class BuiltInCodes {

    public static final boolean WEB =
            ClassUtils.isPresent("org.springframework.http.HttpStatusCode", BuiltInCodes.class.getClassLoader());

    private static final Map<Integer, String> STATUSES = new TreeMap<>(Map.of(
            400, "The request cannot be read, or does not name a supported API version.",
            401, "The request has no valid credentials.",
            405, "This path does not support the request method. The Allow header lists the supported methods.",
            406, "The response is not available in any type that the Accept header lists.",
            413, "The request's body is too large.",
            414, "The request's URL is too long.",
            415, "The body's Content-Type is not supported.",
            431, "The request's headers are too large.",
            503, "The service could not respond in time."));

    /** The end of the description of invalid input, which holds only for the standard body. */
    public static final String ABOUT_ERRORS = " Each entry of 'errors' names one invalid value.";

    static final String ORIGIN = "the starter";
    static final String INVALID_INPUT = "invalid_input";

    private BuiltInCodes() {}

    public static List<DefaultProblemType<?>> all() {
        List<DefaultProblemType<?>> all = new ArrayList<>();
        for (ErrorKind kind : ErrorKind.values()) {
            all.add(of(kind));
        }
        if (WEB) {
            STATUSES.forEach((status, text) -> all.add(of(status, HttpStatusCode.valueOf(status), text)));
        }
        return all;
    }

    public static DefaultProblemType<?> of(ErrorKind kind) {
        return of(
                kind.httpStatus(),
                kind,
                switch (kind) {
                    case INVALID_INPUT -> "The request is malformed or fails validation." + ABOUT_ERRORS;
                    case UNAUTHENTICATED -> "The caller is not authenticated.";
                    case FORBIDDEN -> "The caller does not have permission for this request.";
                    case NOT_FOUND -> "The requested resource does not exist.";
                    case ALREADY_EXISTS -> "The resource that the request would create already exists.";
                    case CONFLICT -> "The request conflicts with another change or with the current state.";
                    case RULE_VIOLATED -> "The request is well formed, but a business rule forbids it.";
                    case RATE_LIMITED -> "The caller has sent too many requests.";
                    case INTERNAL -> "The service had an unexpected error. Quote the 'errorId' when you report it.";
                    case NOT_IMPLEMENTED -> "The service does not support this operation.";
                    case UPSTREAM_FAILED ->
                        "A service that this one depends on has failed. The request may have taken effect.";
                    case UNAVAILABLE -> "The service is temporarily unavailable.";
                    case TIMEOUT -> "The request timed out, and may have taken effect.";
                });
    }

    /** Returns the most general code of an error status. */
    public static DefaultProblemType<?> forStatus(int status) {
        return all().stream()
                .filter(each -> each.status() == status
                        && !each.fixed().contains(ErrorKind.ALREADY_EXISTS)
                        && !each.fixed().contains(ErrorKind.UNAUTHENTICATED))
                .findFirst()
                .orElseGet(() -> ofStatus(status));
    }

    /** Returns the problem of an exact status, whose code is the status's name. */
    public static DefaultProblemType<?> ofStatus(int status) {
        return DefaultProblemType.withStatus(ORIGIN, Throwable.class, status);
    }

    /** Returns the problem of failed validation with {@code handled.validation-status=422}. */
    public static DefaultProblemType<?> validation422() {
        return DefaultProblemType.of(ORIGIN, Throwable.class, 422, List.of(ErrorStatuses.property(422)))
                .renamed(INVALID_INPUT, INVALID_INPUT)
                .description("The request fails validation." + ABOUT_ERRORS);
    }

    private static DefaultProblemType<?> of(int status, Object property, String description) {
        return DefaultProblemType.of(ORIGIN, Throwable.class, status, List.of(property))
                .description(description);
    }
}
