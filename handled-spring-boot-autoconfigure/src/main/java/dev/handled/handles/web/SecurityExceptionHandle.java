package dev.handled.handles.web;

import dev.handled.Handle;
import dev.handled.property.ErrorKind;
import java.util.Optional;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.core.AuthenticationException;

/**
 * Maps Spring Security's exceptions. The web adapters pass these to Spring Security first, so this status applies only
 * if Spring Security does not handle them.
 */
final class SecurityExceptionHandle implements Handle<ErrorKind> {

    @Override
    public Optional<ErrorKind> handle(Throwable error) {
        if (error instanceof AuthenticationException) {
            return Optional.of(
                    error instanceof AuthenticationServiceException ? ErrorKind.INTERNAL : ErrorKind.UNAUTHENTICATED);
        }
        return error instanceof AccessDeniedException ? Optional.of(ErrorKind.FORBIDDEN) : Optional.empty();
    }
}
