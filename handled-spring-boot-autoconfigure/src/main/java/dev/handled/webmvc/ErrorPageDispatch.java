package dev.handled.webmvc;

import dev.handled.http.HttpFailures;
import dev.handled.outcome.Outcome;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A failure on its way to one of the application's pages.
 *
 * @param problem sends the problem, should no page come of it
 */
record ErrorPageDispatch(Outcome outcome, PreparedResponse problem) {

    /**
     * Has the container make its error dispatch.
     *
     * @param paged the exception by which it finds the page, or null to go by the status
     */
    void send(@Nullable Throwable paged, HttpServletRequest request, HttpServletResponse response) throws IOException {
        RequestFailureState.of(request).errorPage = this;
        if (paged != null) {
            request.setAttribute(RequestDispatcher.ERROR_EXCEPTION, paged);
            request.setAttribute("org.eclipse.jetty.server.error_exception", paged);
        }
        String message = outcome.message().orElse(null);
        if (message != null) {
            response.sendError(outcome.status(), message);
        } else {
            response.sendError(outcome.status());
        }
    }

    /** Shows the page the exception behind the {@code sendError}, and our status, where Tomcat would say 500. */
    HttpServletRequest shownIn(HttpServletRequest request) {
        return new HttpServletRequestWrapper(request) {
            @Override
            public @Nullable Object getAttribute(String name) {
                if (RequestDispatcher.ERROR_STATUS_CODE.equals(name)) {
                    return outcome.status();
                }
                return RequestDispatcher.ERROR_EXCEPTION.equals(name)
                                && outcome.error() instanceof Throwable error
                                && !HttpFailures.isEndless(error)
                        ? error
                        : super.getAttribute(name);
            }
        };
    }
}
