package dev.handled.webmvc;

import dev.handled.http.HttpFailures;
import dev.handled.internal.adapter.ResponseDisposition;
import dev.handled.internal.exception.CauseChain;
import dev.handled.outcome.Outcome;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * All that the servlet hooks know about a request's failure, in one request attribute. A failure is caught by a resolver or
 * filter, decided, prepared (logged and counted), and sent; {@code package-info.java} shows who does what.
 *
 * <p>The container hands a request from thread to thread safely, so only the fields that other threads set are volatile.
 */
final class RequestFailureState {

    static final String ATTRIBUTE = RequestFailureState.class.getName();

    /** An exception whose response is prepared, on its way to the application's outermost filters. */
    record Rethrown(Throwable exception, Outcome outcome, PreparedResponse response) {}

    /** The response as the {@link OutermostErrorFilter} got it, or null where that filter is absent. */
    @Nullable
    HttpServletResponse outermostResponse;

    /** Whether the {@link RethrowingFilter} is on the stack. */
    boolean canRethrow;

    @Nullable
    Rethrown rethrown;

    /** The exception that a dispatcher last offered to its resolvers. */
    @Nullable
    DispatchedException dispatched;

    /** Whether a handler's exception was left for Spring Security to respond to. */
    boolean leftToSecurity;

    /** The exception with which one of Security's own filters rejected a sign-in. */
    volatile @Nullable Throwable authenticationFailure;

    volatile boolean emitterTimedOut;

    /** The response's event stream, where {@code handled.sse.error-event} is set. */
    volatile @Nullable EventStream eventStream;

    /** The failure that the container's error dispatch is about to show. */
    @Nullable
    ErrorPageDispatch errorPage;

    /** What to send if the running error dispatch renders no page. */
    @Nullable
    PreparedResponse errorPageFallback;

    /** The language into which the input errors were translated. */
    @Nullable
    Locale translation;

    /** Whether the starter has decided the response. */
    boolean prepared;

    private volatile boolean sent;

    private RequestFailureState() {}

    static RequestFailureState of(ServletRequest request) {
        RequestFailureState state = find(request);
        if (state == null) {
            state = new RequestFailureState();
            request.setAttribute(ATTRIBUTE, state);
        }
        return state;
    }

    static @Nullable RequestFailureState find(ServletRequest request) {
        return request.getAttribute(ATTRIBUTE) instanceof RequestFailureState state ? state : null;
    }

    /** Whether the problem was sent, or handed to an error page. */
    boolean isSent() {
        return sent;
    }

    void markSent(ServletRequest request) {
        sent = true;
        request.setAttribute(ResponseDisposition.ANSWERED, true); // for Tomcat's error report valve
    }

    /** Returns null where the resolvers were called by something other than a dispatcher, such as a filter. */
    @SuppressWarnings("ReferenceEquality")
    @Nullable
    DispatchedException beingResolved(Exception exception) {
        return dispatched != null && dispatched.exception() == exception && !dispatched.hasLeftTheDispatcher()
                ? dispatched
                : null;
    }

    /** Finds the handler's exception in what a filter caught, which the dispatcher may have wrapped. */
    @Nullable
    DispatchedException behind(Throwable caught) {
        return dispatched != null
                        && (dispatched.is(caught)
                                || (caught.getClass() == ServletException.class && dispatched.is(caught.getCause())))
                ? dispatched
                : null;
    }

    /**
     * Finds the response that is already prepared, where an outer filter has wrapped the rethrown exception, passed it to a
     * resolver, or turned it into a {@code sendError}. This keeps one failure from being reported twice.
     */
    @SuppressWarnings("ReferenceEquality")
    @Nullable
    PreparedResponse preparedFor(Outcome outcome) {
        Rethrown earlier = rethrown;
        if (earlier == null
                || sent
                || outcome.status() != earlier.outcome().status()
                || HttpFailures.isDeclared(outcome)) {
            return null;
        }
        return !(outcome.error() instanceof Throwable error)
                        || CauseChain.any(
                                error, cause -> cause == earlier.outcome().error())
                ? earlier.response()
                : null;
    }
}
