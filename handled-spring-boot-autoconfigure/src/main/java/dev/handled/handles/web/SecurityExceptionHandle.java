package dev.handled.handles.web;

import dev.handled.Handle;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.internal.exception.TokenServiceFailures;
import dev.handled.property.ErrorKind;
import java.util.Optional;
import java.util.function.Predicate;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.core.AuthenticationException;

/**
 * Maps Spring Security's exceptions. The web adapters pass these to Spring Security first, so this status applies only
 * if Spring Security does not handle them.
 */
final class SecurityExceptionHandle implements Handle<ErrorKind> {

    private static final Predicate<Class<?>> BAD_TOKEN =
            OptionalTypes.extending("org.springframework.security.oauth2.jwt.BadJwtException");

    @Override
    public Optional<ErrorKind> handle(Throwable error) {
        if (BAD_TOKEN.test(error.getClass())) {
            return Optional.of(ErrorKind.UNAUTHENTICATED);
        }
        if (error instanceof AuthenticationServiceException && TokenServiceFailures.within(error)) {
            return Optional.empty(); // its cause tells what kind of outage it is
        }
        if (error instanceof AuthenticationException) {
            return Optional.of(
                    error instanceof AuthenticationServiceException ? ErrorKind.INTERNAL : ErrorKind.UNAUTHENTICATED);
        }
        return error instanceof AccessDeniedException ? Optional.of(ErrorKind.FORBIDDEN) : Optional.empty();
    }
}
