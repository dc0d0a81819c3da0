package dev.handled.webmvc;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;

/**
 * Runs just outside Boot's observation filter, and rethrows the exception that the {@link ProblemFilter} caught just
 * inside it. The observation filter would record a passing exception as a 500, but the application's outer filters must
 * still see the exception, as they do without the starter.
 */
final class RethrowingFilter implements Filter {

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        RequestFailureState state = RequestFailureState.find(request);
        if (state == null || state.outermostResponse == null) {
            chain.doFilter(request, response);
            return;
        }
        state.rethrown = null;
        state.canRethrow = true;
        try {
            chain.doFilter(request, response);
        } finally {
            state.canRethrow = false;
        }
        if (state.rethrown != null) {
            RethrowingFilter.<ServletException>rethrow(state.rethrown.exception());
        }
    }

    @SuppressWarnings("unchecked") // the exception came out of a filter chain, so a filter may throw it
    private static <X extends Throwable> void rethrow(Throwable exception) throws X {
        throw (X) exception;
    }
}
