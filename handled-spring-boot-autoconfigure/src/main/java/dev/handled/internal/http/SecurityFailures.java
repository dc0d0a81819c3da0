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

/** Recognises the exceptions that Spring Security answers. */
public final class SecurityFailures {

    private static final Predicate<Class<?>> TYPES = OptionalTypes.extending(
            "org.springframework.security.access.AccessDeniedException",
            "org.springframework.security.core.AuthenticationException");

    /** The request attribute for the exception with which Security's own filters refused a sign-in. */
    public static final String FAILED_SIGN_IN = SecurityFailures.class.getName() + ".failedSignIn";

    /** The code is not among them: clients know these replies by that of their status. */
    private static final List<Class<?>> WORDS =
            List.of(PublicMessage.class, Extension.class, ProblemTitle.class, TypeUri.class, LogLevel.class);

    private record Worded(List<?> properties) implements Handleable {}

    private SecurityFailures() {}

    /**
     * Returns the error behind one of Security's default replies. That is its status, with what the application declared for
     * the exception, unless that was meant for another status.
     */
    public static Object worded(HttpStatusCode status, Outcome denial) {
        List<Object> properties = new ArrayList<>(List.of(status));
        if (denial.status() == status.value()) {
            WORDS.forEach(type -> properties.addAll(denial.properties(type)));
        }
        return properties.size() > 1 ? new Worded(properties) : status;
    }

    public static boolean isType(Class<?> type) {
        return TYPES.test(type);
    }

    /** Whether the error or one of its causes is one. */
    public static boolean within(Throwable error) {
        return CauseChain.any(error, link -> isType(link.getClass()));
    }
}
