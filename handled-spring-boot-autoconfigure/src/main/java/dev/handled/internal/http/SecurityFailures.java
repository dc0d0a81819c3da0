package dev.handled.internal.http;

import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.OptionalTypes;
import java.util.function.Predicate;

/** Recognises the exceptions that Spring Security handles. */
public final class SecurityFailures {

    private static final Predicate<Class<?>> TYPES = OptionalTypes.extending(
            "org.springframework.security.access.AccessDeniedException",
            "org.springframework.security.core.AuthenticationException");

    /** The request attribute for the exception with which Security's own filters refused a sign-in. */
    public static final String FAILED_SIGN_IN = SecurityFailures.class.getName() + ".failedSignIn";

    /** The request attribute that says that HTTP Basic's own entry point has refused a script's request, with no challenge. */
    public static final String REFUSED_SCRIPT = SecurityFailures.class.getName() + ".refusedScript";

    private SecurityFailures() {}

    public static boolean isType(Class<?> type) {
        return TYPES.test(type);
    }

    /** Whether the error or one of its causes is a Spring Security exception. */
    public static boolean within(Throwable error) {
        return CauseChain.any(error, cause -> isType(cause.getClass()));
    }
}
