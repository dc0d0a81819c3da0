package dev.handled.webmvc;

import dev.handled.http.HttpFailures;
import dev.handled.outcome.Outcome;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.Supplier;
import org.springframework.web.util.WebUtils;

/**
 * Handles {@code sendError}, and exceptions that no resolver or inner filter handled. It runs just inside the
 * observation filter, so that the failure is reported within the request's trace and with its real status.
 */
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
        SendErrorResponseWrapper watched = request.getDispatcherType() == DispatcherType.ASYNC
                ? WebUtils.getNativeResponse(response, SendErrorResponseWrapper.class)
                : null;
        HttpServletResponse passed = response;
        if (watched == null) {
            watched = new SendErrorResponseWrapper(request, response, writer);
            passed = watched;
        }
        try {
            watched.watch(chain, request, passed);
        } catch (Throwable failure) {
            if (ResponseAborter.isAbort(failure)) {
                throw failure;
            }
            respond(failure, request, watched.unwatched());
        }
    }

    private void respond(Throwable failure, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        RequestFailureState state = RequestFailureState.of(request);
        DispatchedException dispatched = state.behind(failure);
        Outcome outcome = dispatched != null ? dispatched.outcome(writer) : writer.decide(failure, request);
        Supplier<PreparedResponse> prepare = () -> writer.prepare(outcome, failure, request, response);
        PreparedResponse prepared = dispatched != null ? dispatched.inContext(prepare) : prepare.get();
        if (state.canRethrow && !HttpFailures.isDeclared(outcome)) {
            state.rethrown = new RequestFailureState.Rethrown(failure, outcome, prepared);
        } else {
            prepared.andComplete(request, response);
        }
    }
}
