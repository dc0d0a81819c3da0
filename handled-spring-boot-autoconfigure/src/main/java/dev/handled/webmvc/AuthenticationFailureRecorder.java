package dev.handled.webmvc;

import dev.handled.internal.http.SecurityFailures;
import org.springframework.context.ApplicationListener;
import org.springframework.security.authentication.event.AbstractAuthenticationFailureEvent;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Security's filters show the exception only to their entry point, which sends a bare status, and to the listeners of this event. */
final class AuthenticationFailureRecorder implements ApplicationListener<AbstractAuthenticationFailureEvent> {

    @Override
    public void onApplicationEvent(AbstractAuthenticationFailureEvent event) {
        if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current) {
            try {
                current.setAttribute(
                        SecurityFailures.FAILED_SIGN_IN, event.getException(), RequestAttributes.SCOPE_REQUEST);
            } catch (IllegalStateException finished) {
                // A thread that inherited the request may sign in after it has ended.
            }
        }
    }
}
