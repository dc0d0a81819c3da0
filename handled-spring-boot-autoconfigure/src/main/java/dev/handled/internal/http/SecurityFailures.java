package dev.handled.internal.http;

import dev.handled.Handleable;
import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.internal.model.ProblemTitle;
import dev.handled.internal.model.TypeUri;
import dev.handled.outcome.Outcome;
import dev.handled.property.Extension;
import dev.handled.property.PublicMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.springframework.boot.logging.LogLevel;
import org.springframework.http.HttpStatusCode;

/** Recognises the exceptions that Spring Security handles. */
public final class SecurityFailures {

    private static final Predicate<Class<?>> TYPES = OptionalTypes.extending(
            "org.springframework.security.access.AccessDeniedException",
            "org.springframework.security.core.AuthenticationException");

    /** The request attribute for the exception with which Security's own filters refused a sign-in. */
    public static final String FAILED_SIGN_IN = SecurityFailures.class.getName() + ".failedSignIn";

    /**
     * The properties that the application can set on Spring Security's responses. The code is excluded, because clients
     * match these responses on the default code of their status.
     */
    private static final List<Class<?>> CUSTOMIZABLE =
            List.of(PublicMessage.class, Extension.class, ProblemTitle.class, TypeUri.class, LogLevel.class);

    private record Worded(List<?> properties) implements Handleable {}

    private SecurityFailures() {}

    /**
     * Returns the error to render for one of Spring Security's default responses: its status, plus the properties that
     * the application declared for the exception, unless they were declared for another status.
     */
    public static Object worded(HttpStatusCode status, Outcome denial) {
        List<Object> properties = new ArrayList<>(List.of(status));
        if (denial.status() == status.value()) {
            CUSTOMIZABLE.forEach(type -> properties.addAll(denial.properties(type)));
        }
        return properties.size() > 1 ? new Worded(properties) : status;
    }

    public static boolean isType(Class<?> type) {
        return TYPES.test(type);
    }

    /** Whether the error or one of its causes is a Spring Security exception. */
    public static boolean within(Throwable error) {
        return CauseChain.any(error, cause -> isType(cause.getClass()));
    }
}
