package dev.handled.webmvc;

import dev.handled.http.HttpFailures;
import dev.handled.internal.Causes;
import dev.handled.outcome.Outcome;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Carries an exception around Boot's observation filter, which would record it as a 500, to the application's filters
 * that rank ahead of that. They see it as they do without the starter, and may answer it. What they throw on is written
 * by the outermost filter.
 */
final class Relay {

    private static final String ATTRIBUTE = Relay.class.getName();

    private record Carried(Throwable failure, Outcome outcome, Delivery delivery) {}

    private boolean open;
    private @Nullable Carried carried;

    private Relay() {}

    /** Returns false where the two filters of the relay do not both stand around the caller. */
    static boolean takes(Throwable failure, Outcome outcome, Delivery delivery, HttpServletRequest request) {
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
            Relay relay = new Relay();
            servletRequest.setAttribute(ATTRIBUTE, relay);
            try {
                chain.doFilter(servletRequest, servletResponse);
            } catch (Throwable failure) {
                if (BreakOff.isUnderWay(failure)) {
                    throw failure;
                }
                HttpServletRequest request = (HttpServletRequest) servletRequest;
                HttpServletResponse response = (HttpServletResponse) servletResponse;
                deliveryOf(failure, relay.carried, request, response).andComplete(request, response);
            }
        }

        /** A filter may have wrapped the exception, or have put another in its place. */
        @SuppressWarnings("ReferenceEquality")
        private Delivery deliveryOf(
                Throwable failure,
                @Nullable Carried carried,
                HttpServletRequest request,
                HttpServletResponse response) {
            if (carried != null && failure == carried.failure()) {
                return carried.delivery();
            }
            Outcome outcome = writer.decide(failure);
            return carried != null
                            && !HttpFailures.isDeclared(outcome)
                            && outcome.status() == carried.outcome().status()
                            && Causes.any(
                                    failure, link -> link == carried.outcome().error())
                    ? carried.delivery()
                    : writer.prepare(outcome, failure, request, response);
        }
    }
}
