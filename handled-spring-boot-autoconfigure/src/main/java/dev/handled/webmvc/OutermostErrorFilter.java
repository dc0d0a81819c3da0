package dev.handled.webmvc;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Runs before all other filters, and sends the problem for an exception that none of them has handled. */
final class OutermostErrorFilter implements Filter {

    private final ProblemWriter writer;

    OutermostErrorFilter(ProblemWriter writer) {
        this.writer = writer;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void doFilter(ServletRequest servletRequest, ServletResponse servletResponse, FilterChain chain)
            throws IOException, ServletException {
        RequestFailureState state = RequestFailureState.of(servletRequest);
        // An async dispatch comes with the wrappers of filters that will have finished before the problem is written.
        HttpServletResponse response =
                state.outermostResponse != null && servletRequest.getDispatcherType() == DispatcherType.ASYNC
                        ? state.outermostResponse
                        : (HttpServletResponse) servletResponse;
        state.outermostResponse = response;
        state.rethrown = null;
        try {
            chain.doFilter(servletRequest, servletResponse);
        } catch (Throwable failure) {
            if (ResponseAborter.isAbort(failure)) {
                throw failure;
            }
            HttpServletRequest request = (HttpServletRequest) servletRequest;
            RequestFailureState.Rethrown rethrown = state.rethrown;
            PreparedResponse prepared = rethrown != null && failure == rethrown.exception()
                    ? rethrown.response()
                    : writer.prepare(writer.decide(failure, request), failure, request, response);
            prepared.andComplete(request, response);
        }
    }
}
