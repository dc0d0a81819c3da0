package dev.handled.webmvc;

import dev.handled.http.HttpFailures;
import dev.handled.internal.adapter.ResponseDisposition;
import dev.handled.internal.exception.CauseChain;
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
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Carries an exception around Boot's observation filter, which would record it as a 500, to the application's filters
 * that rank ahead of that. They see it as they do without the starter, and may answer it. What they throw on is written
 * by the outermost filter.
 */
final class Relay {

    private static final String ATTRIBUTE = Relay.class.getName();

    private record Carried(Throwable failure, Outcome outcome, PreparedResponse delivery) {}

    private final HttpServletResponse response;
    private boolean open;
    private @Nullable Carried carried;

    private Relay(HttpServletResponse response) {
        this.response = response;
    }

    /**
     * Finds the answer that is on its way already, where a filter further out has wrapped the exception, handed it to a
     * resolver, or turned it into a {@code sendError}. So the failure is not reported again.
     */
    @SuppressWarnings("ReferenceEquality")
    static @Nullable PreparedResponse carriedFor(Outcome outcome, HttpServletRequest request) {
        Carried carried = request.getAttribute(ATTRIBUTE) instanceof Relay relay ? relay.carried : null;
        boolean same = carried != null
                && request.getAttribute(ResponseDisposition.ANSWERED) == null
                && outcome.status() == carried.outcome().status()
                && !HttpFailures.isDeclared(outcome)
                && (!(outcome.error() instanceof Throwable error)
                        || CauseChain.any(
                                error, link -> link == carried.outcome().error()));
        return same ? Objects.requireNonNull(carried).delivery() : null;
    }

    /** Returns false where the two filters of the relay do not both stand around the caller. */
    static boolean takes(Throwable failure, Outcome outcome, PreparedResponse delivery, HttpServletRequest request) {
        if (request.getAttribute(ATTRIBUTE) instanceof Relay relay && relay.open) {
            relay.carried = new Carried(failure, outcome, delivery);
            return true;
        }
        return false;
    }

    /** Stands just outside the observation filter. */
    static final class Rethrowing implements Filter {

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            if (!(request.getAttribute(ATTRIBUTE) instanceof Relay relay)) {
                chain.doFilter(request, response);
                return;
            }
            relay.carried = null;
            relay.open = true;
            try {
                chain.doFilter(request, response);
            } finally {
                relay.open = false;
            }
            relay.<ServletException>rethrow();
        }
    }

    @SuppressWarnings("unchecked") // it came out of a filter chain, and goes on as it is
    private <X extends Throwable> void rethrow() throws X {
        if (carried != null) {
            throw (X) carried.failure();
        }
    }

    /** Stands ahead of all other filters. */
    static final class Outermost implements Filter {

        private final ProblemWriter writer;

        Outermost(ProblemWriter writer) {
            this.writer = writer;
        }

        @Override
        public void doFilter(ServletRequest servletRequest, ServletResponse servletResponse, FilterChain chain)
                throws IOException, ServletException {

            // An asynchronous dispatch comes with the wrappers of filters that will have finished by the time that we
            // write.
            Relay relay = new Relay(
                    servletRequest.getDispatcherType() == DispatcherType.ASYNC
                                    && servletRequest.getAttribute(ATTRIBUTE) instanceof Relay earlier
                            ? earlier.response
                            : (HttpServletResponse) servletResponse);
            servletRequest.setAttribute(ATTRIBUTE, relay);
            try {
                chain.doFilter(servletRequest, servletResponse);
            } catch (Throwable failure) {
                if (ResponseAborter.isUnderWay(failure)) {
                    throw failure;
                }
                HttpServletRequest request = (HttpServletRequest) servletRequest;
                deliveryOf(failure, relay, request).andComplete(request, relay.response);
            }
        }

        @SuppressWarnings("ReferenceEquality")
        private PreparedResponse deliveryOf(Throwable failure, Relay relay, HttpServletRequest request) {
            return relay.carried != null && failure == relay.carried.failure()
                    ? relay.carried.delivery()
                    : writer.prepare(writer.decide(failure, request), failure, request, relay.response);
        }
    }
}
