package dev.handled.webmvc;

import dev.handled.http.HttpFailures;
import dev.handled.outcome.Outcome;
import jakarta.servlet.DispatcherType;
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
import org.springframework.web.util.WebUtils;

/** Answers what no advice sees: exceptions from filters, {@code sendError}, and the container's error dispatch. */
final class ProblemFilter implements Filter {

    private final ProblemWriter writer;

    ProblemFilter(ProblemWriter writer) {
        this.writer = writer;
    }

    @Override
    public void doFilter(ServletRequest servletRequest, ServletResponse servletResponse, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest request = (HttpServletRequest) servletRequest;
        HttpServletResponse response = (HttpServletResponse) servletResponse;
        DispatcherType dispatch = request.getDispatcherType();
        if (dispatch == DispatcherType.ERROR) {
            errorDispatch(request, response, chain);
            return;
        }
        WatchedResponse watched =
                dispatch == DispatcherType.ASYNC ? WebUtils.getNativeResponse(response, WatchedResponse.class) : null;
        HttpServletResponse passed = response;
        if (watched == null) {
            watched = new WatchedResponse(request, response, writer);
            passed = watched;
        }
        try {
            chain.doFilter(request, passed);
        } catch (Throwable failure) {
            if (BreakOff.isUnderWay(failure)) {
                throw failure;
            }
            writer.write(failure, request, watched.unwatched());
            if (request.isAsyncStarted()) {
                request.getAsyncContext().complete();
            }
            return;
        }
        watched.fillBareChallenge();
    }

    /** Answering here, ahead of Spring Security, works also where the error path needs authentication. */
    private void errorDispatch(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        Object answered = request.getAttribute(ProblemWriter.ANSWERED);
        if (answered != null) {
            response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store"); // Jetty has replaced it
            chain.doFilter(
                    answered instanceof Throwable error && !HttpFailures.isEndless(error)
                            ? new ErrorRequest(request, error)
                            : request,
                    response);
            return;
        }
        if (request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer status
                && status >= 400
                && status <= 999) {
            Object error = request.getAttribute(RequestDispatcher.ERROR_EXCEPTION);
            Outcome outcome = writer.decide(error != null && status == 500 ? error : HttpStatusCode.valueOf(status));
            if (!writer.isClaimed(outcome, request)) {
                writer.answer(outcome, request, response);
                return;
            }
        }
        chain.doFilter(request, response);
    }
}
