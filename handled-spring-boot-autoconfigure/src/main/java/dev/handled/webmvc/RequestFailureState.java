package dev.handled.webmvc;

import dev.handled.outcome.Outcome;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The exception that a dispatcher last offered to its resolvers, and what is known of it. */
final class RequestFailureState {

    private static final String ATTRIBUTE = RequestFailureState.class.getName();

    private final Exception error;
    private final HttpServletRequest request;
    private @Nullable Outcome outcome;
    private @Nullable ThreadContextSnapshot left;

    private RequestFailureState(Exception error, HttpServletRequest request) {
        this.error = error;
        this.request = request;
    }

    static void note(Exception error, HttpServletRequest request) {
        request.setAttribute(ATTRIBUTE, new RequestFailureState(error, request));
    }

    static @Nullable RequestFailureState last(HttpServletRequest request) {
        return request.getAttribute(ATTRIBUTE) instanceof RequestFailureState last ? last : null;
    }

    /** Returns null where the resolvers were called by something other than a dispatcher, such as a filter. */
    @SuppressWarnings("ReferenceEquality")
    static @Nullable RequestFailureState resolving(Exception error, HttpServletRequest request) {
        RequestFailureState last = last(request);
        return last != null && last.error == error && last.left == null ? last : null;
    }

    /** Finds what a filter caught, which the dispatcher has wrapped. */
    @SuppressWarnings("ReferenceEquality")
    static @Nullable RequestFailureState behind(Throwable caught, HttpServletRequest request) {
        RequestFailureState last = last(request);
        return last != null
                        && (last.error == caught
                                || (caught.getClass() == ServletException.class && last.error == caught.getCause()))
                ? last
                : null;
    }

    /** Returns the request with the wrappers of all filters, one of which may hold the session. */
    static HttpServletRequest innermost(HttpServletRequest request) {
        RequestFailureState last = last(request);
        return last != null ? last.request : request;
    }

    Outcome outcome(ProblemWriter writer) {
        if (outcome == null) {
            outcome = writer.decide(error, request);
        }
        return outcome;
    }

    /** No resolver took the exception, and it goes on to the filters. */
    void leave(HttpServletResponse response) {
        left = new ThreadContextSnapshot(request, response);
    }

    /** Runs the action as if the filters had not yet been left. */
    <T> T within(Supplier<T> action) {
        return left != null ? left.around(action) : action.get();
    }
}
