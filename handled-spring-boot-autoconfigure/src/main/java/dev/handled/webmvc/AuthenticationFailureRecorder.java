package dev.handled.webmvc;

import org.springframework.context.ApplicationListener;
import org.springframework.security.authentication.event.AbstractAuthenticationFailureEvent;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Records why a sign-in failed. Spring Security's filters pass the exception only to their entry point, which sends a
 * bare status, and to the listeners of this event.
 */
final class AuthenticationFailureRecorder implements ApplicationListener<AbstractAuthenticationFailureEvent> {

    @Override
    public void onApplicationEvent(AbstractAuthenticationFailureEvent event) {
        record(event.getException());
    }

    static void record(Throwable failure) {
        if (RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current) {
            try {
                // Asked through Spring's attributes, which know whether the request is still active.
                if (current.getAttribute(RequestFailureState.ATTRIBUTE, RequestAttributes.SCOPE_REQUEST)
                        instanceof RequestFailureState state) {
                    state.authenticationFailure = failure;
                } else {
                    RequestFailureState.of(current.getRequest()).authenticationFailure = failure;
                }
            } catch (IllegalStateException finished) {
                // A thread that inherited the request may sign in after it has ended.
            }
        }
    }
}
