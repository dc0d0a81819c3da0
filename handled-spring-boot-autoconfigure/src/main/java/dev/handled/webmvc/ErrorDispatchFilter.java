package dev.handled.webmvc;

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
 * Responds to the container's error dispatch, or lets it through to the application's error page. It runs before Spring
 * Security, so it can send the problem where the authorization rules deny the page.
 */
final class ErrorDispatchFilter implements Filter {

    private static final boolean SECURITY = ClassUtils.isPresent(
            "org.springframework.security.web.firewall.RequestRejectedException",
            ErrorDispatchFilter.class.getClassLoader());

    private final ProblemWriter writer;

    ErrorDispatchFilter(ProblemWriter writer) {
        this.writer = writer;
    }

    /** Sends the problem in place of the page that this dispatch was heading for. */
    static boolean sendInstead(HttpServletRequest request, HttpServletResponse response) throws IOException {
        PreparedResponse problem = RequestFailureState.of(request).errorPageFallback;
        if (problem != null) {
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
        RequestFailureState state = RequestFailureState.of(request);
        ErrorPageDispatch page = state.errorPage;
        if (page != null) {
            response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store"); // Jetty has replaced it
            toPage(page.shownIn(request), response, chain, page.problem());
        } else if (!state.isSent()
                && request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer status
                && status >= 400
                && status <= 999) {
            Object error = request.getAttribute(RequestDispatcher.ERROR_EXCEPTION);
            Outcome outcome =
                    writer.decide(error != null && status == 500 ? error : HttpStatusCode.valueOf(status), request);
            if (writer.isClaimed(outcome, request)) {
                toPage(request, response, chain, (from, to) -> writer.respond(outcome, from, to));
            } else {
                writer.respond(outcome, request, response);
            }
        } else {
            chain.doFilter(request, response);
        }
    }

    private static void toPage(
            HttpServletRequest request, HttpServletResponse response, FilterChain chain, PreparedResponse problem)
            throws IOException, ServletException {
        RequestFailureState.of(request).errorPageFallback = problem;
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
