package dev.handled.webmvc;

import dev.handled.internal.adapter.ResponseDisposition;
import dev.handled.outcome.Outcome;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.ClassUtils;

/**
 * Answers the container's error dispatch, or lets it through to the application's page. It stands ahead of Spring
 * Security, so it can send the problem where the rules deny the page.
 */
final class ErrorDispatchFilter implements Filter {

    private static final boolean SECURITY = ClassUtils.isPresent(
            "org.springframework.security.web.firewall.RequestRejectedException",
            ErrorDispatchFilter.class.getClassLoader());

    private static final String FAILURE = ErrorDispatchFilter.class.getName() + ".failure";

    private final ProblemWriter writer;

    ErrorDispatchFilter(ProblemWriter writer) {
        this.writer = writer;
    }

    /** Sends the problem in place of the page that this dispatch was heading for. */
    static boolean sendInstead(HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (request.getAttribute(FAILURE) instanceof PreparedResponse problem) {
            problem.to(request, response);
            return true;
        }
        return false;
    }

    @Override
    public void doFilter(ServletRequest servletRequest, ServletResponse servletResponse, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest request = (HttpServletRequest) servletRequest;
        HttpServletResponse response = (HttpServletResponse) servletResponse;
        if (request.getAttribute(ErrorPageDispatch.ATTRIBUTE) instanceof ErrorPageDispatch handover) {
            response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store"); // Jetty has replaced it
            toPage(handover.shownIn(request), response, chain, handover.problem());
        } else if (request.getAttribute(ResponseDisposition.ANSWERED) == null
                && request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer status
                && status >= 400
                && status <= 999) {
            Object error = request.getAttribute(RequestDispatcher.ERROR_EXCEPTION);
            Outcome outcome =
                    writer.decide(error != null && status == 500 ? error : HttpStatusCode.valueOf(status), request);
            if (writer.isClaimed(outcome, request)) {
                toPage(request, response, chain, (from, to) -> writer.answer(outcome, from, to));
            } else {
                writer.answer(outcome, request, response);
            }
        } else {
            chain.doFilter(request, response);
        }
    }

    private static void toPage(
            HttpServletRequest request, HttpServletResponse response, FilterChain chain, PreparedResponse problem)
            throws IOException, ServletException {
        request.setAttribute(FAILURE, problem);
        if (!SECURITY) {
            chain.doFilter(request, response);
            return;
        }
        ErrorPageResponseWrapper page = new ErrorPageResponseWrapper(response);
        chain.doFilter(request, page);
        if (page.undoRefusal()) {
            problem.to(request, response);
        }
    }
}
