package dev.handled.webmvc;

import dev.handled.outcome.Outcome;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An exception that a dispatcher offered to its resolvers. Several hooks see it, and they share one decision. */
final class DispatchedException {

    private final Exception exception;
    private final HttpServletRequest request;
    private @Nullable Outcome outcome;
    private @Nullable ThreadContextSnapshot context;
    private @Nullable RuntimeException standIn;
    private boolean left;

    /** Whether {@link DispatcherFailureHandler#afterHandlers} has seen it. Up to three hooks call that, and the first decides. */
    boolean offeredAfterHandlers;

    DispatchedException(Exception exception, HttpServletRequest request) {
        this.exception = exception;
        this.request = request;
    }

    Exception exception() {
        return exception;
    }

    /** Returns the request with the wrappers of all filters, one of which may hold the session. */
    HttpServletRequest request() {
        return request;
    }

    Outcome outcome(ProblemWriter writer) {
        if (outcome == null) {
            outcome = writer.decide(exception, request);
        }
        return outcome;
    }

    /** Notes that no resolver took the exception, and captures the thread-local context before the filters clear it. */
    void leaveTheDispatcher(HttpServletResponse response) {
        captureContext(response);
        left = true;
    }

    void captureContext(HttpServletResponse response) {
        context = new ThreadContextSnapshot(request, response);
    }

    /**
     * Returns an exception to throw in place of this one. Filters must see a failure in order to roll back, but Spring
     * Security's would find its own exception among the causes, and overrule the status that a wrapper has decided.
     */
    RuntimeException hideFromSecurity() {
        standIn = new IllegalStateException(
                "The request failed with " + exception.getClass().getName());
        standIn.addSuppressed(exception);
        return standIn;
    }

    @SuppressWarnings("ReferenceEquality")
    boolean is(@Nullable Throwable thrown) {
        return thrown != null && (thrown == exception || thrown == standIn);
    }

    boolean hasAStandIn() {
        return standIn != null;
    }

    boolean hasLeftTheDispatcher() {
        return left;
    }

    /** Runs the action with the thread-local context captured at the failure. */
    <T> T inContext(Supplier<T> action) {
        return context != null ? context.around(action) : action.get();
    }
}
