package dev.handled.handles.web;

import dev.handled.Handle;
import dev.handled.property.ErrorKind;
import java.util.Optional;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.core.AuthenticationException;

/** The web adapters pass these on to Spring Security. This answer is for those that it does not take. */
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
