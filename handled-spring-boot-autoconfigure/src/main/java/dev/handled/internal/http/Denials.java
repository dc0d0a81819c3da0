package dev.handled.internal.http;

import dev.handled.internal.Causes;
import dev.handled.internal.Types;
import java.util.function.Predicate;

/** Recognises the exceptions that Spring Security answers. */
public final class Denials {

    private static final Predicate<Class<?>> TYPES = Types.extending(
            "org.springframework.security.access.AccessDeniedException",
            "org.springframework.security.core.AuthenticationException");

    private Denials() {}

    public static boolean isType(Class<?> type) {
        return TYPES.test(type);
    }

    /** Whether the error or one of its causes is one. */
    public static boolean within(Throwable error) {
        return Causes.any(error, link -> isType(link.getClass()));
    }
}
