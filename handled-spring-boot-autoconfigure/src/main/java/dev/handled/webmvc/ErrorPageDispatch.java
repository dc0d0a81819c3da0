package dev.handled.webmvc;

import dev.handled.http.HttpFailures;
import dev.handled.outcome.Outcome;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A failure on its way to one of the application's error pages.
 *
 * @param problem the fallback when no error page renders
 */
record ErrorPageDispatch(Outcome outcome, PreparedResponse problem, Map<String, Object> model) {

    /**
     * Makes the container start its error dispatch.
     *
     * @param exceptionWithPage the exception by which the container selects the page, or null to select by status
     */
    void send(@Nullable Throwable exceptionWithPage, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        RequestFailureState.of(request).errorPage = this;
        if (exceptionWithPage != null) {
            request.setAttribute(RequestDispatcher.ERROR_EXCEPTION, exceptionWithPage);
            request.setAttribute("org.eclipse.jetty.server.error_exception", exceptionWithPage);
        }
        String message = outcome.message().orElse(null);
        if (message != null) {
            response.sendError(outcome.status(), message);
        } else {
            response.sendError(outcome.status());
        }
    }

    /**
     * Gives the page the exception behind the {@code sendError}, and the decided status, where Tomcat would say 500.
     */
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
