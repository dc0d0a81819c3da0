package dev.handled.webmvc;

import dev.handled.http.HttpFailures;
import dev.handled.internal.http.SecurityFailures;
import dev.handled.internal.http.UserLookupFailures;
import dev.handled.outcome.Outcome;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.util.DisconnectedClientHelper;
import org.springframework.web.util.WebUtils;

/**
 * Decides which of a dispatcher's exceptions get their response immediately. The rest propagate as they do without the
 * starter, through later resolvers, interceptors and filters, to the {@link ProblemFilter}. Each method is called at
 * one position in Spring's resolver order, and returns whether it has responded.
 */
final class DispatcherFailureHandler {

    private final Supplier<ProblemWriter> writer;

    DispatcherFailureHandler(Supplier<ProblemWriter> writer) {
        this.writer = SingletonSupplier.of(writer);
    }

    /**
     * Runs before Spring searches for an {@code @ExceptionHandler}, where a cycle of causes would overflow the stack.
     */
    boolean first(Exception error, HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (HttpFailures.isEndless(error)) {
            writer.get().write(error, request, response);
            return true;
        }
        RequestFailureState.of(request).dispatched = new DispatchedException(error, request);
        return false;
    }

    /**
     * Runs after the application's {@code @ExceptionHandler}s. Handles mapped exceptions, and those that Spring or
     * Security would misclassify.
     */
    boolean afterHandlers(Exception error, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        RequestFailureState state = RequestFailureState.of(request);
        DispatchedException dispatched = state.beingResolved(error);
        if (dispatched != null) {
            if (dispatched.offeredAfterHandlers) {
                return false;
            }
            dispatched.offeredAfterHandlers = true;
        }
        Outcome outcome = outcome(error, request);
        RuntimeException denial = HttpFailures.forSecurity(outcome).orElse(null);
        boolean forSecurity = denial != null;
        state.leftToSecurity |= forSecurity;
        if (forSecurity && dispatched != null) {
            dispatched.captureContext(response); // method security has a resolver that throws, so last() may not run
        }
        if (UserLookupFailures.isOne(denial)) {
            state.authenticationFailure = denial;
        }
        boolean decided = !forSecurity
                && (HttpFailures.isDeclared(outcome) || (dispatched == null && SecurityFailures.within(error)));
        return (decided || looksLikeClientDisconnect(error)) && respond(outcome, request, response);
    }

    /**
     * Runs just before one of Spring's default resolvers, and responds in its place, except to a thrown 304 or
     * redirect.
     */
    boolean insteadOf(
            Predicate<Exception> delegate, Exception error, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        if (!delegate.test(error)) {
            return afterHandlers(error, request, response);
        }
        Outcome outcome = outcome(error, request);
        boolean failure = outcome.status() >= 400 || HttpFailures.isDeclared(outcome);
        return failure && respond(outcome, request, response);
    }

    /**
     * Runs last in Spring's composite, for a filter that calls the resolvers itself. Such filters seldom check the
     * result.
     */
    boolean unlessDispatched(Exception error, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        return RequestFailureState.of(request).beingResolved(error) == null
                && respond(outcome(error, request), request, response);
    }

    /**
     * Runs after all resolvers. Responds only where the {@link ProblemFilter} is absent, as on a management port or in
     * a standalone MockMvc.
     */
    boolean last(Exception error, HttpServletRequest request, HttpServletResponse response) throws IOException {
        Outcome outcome = outcome(error, request);
        if (HttpFailures.forSecurity(outcome).isEmpty()
                && WebUtils.getNativeResponse(response, SendErrorResponseWrapper.class) == null) {
            return respond(outcome, request, response);
        }
        DispatchedException dispatched = RequestFailureState.of(request).beingResolved(error);
        if (dispatched != null) {
            dispatched.leaveTheDispatcher(response);
            if (!RequestFailureState.of(request).leftToSecurity && SecurityFailures.within(error)) {
                throw dispatched.hideFromSecurity();
            }
        }
        return false;
    }

    private Outcome outcome(Exception error, HttpServletRequest request) {
        DispatchedException dispatched = RequestFailureState.of(request).beingResolved(error);
        return dispatched != null
                ? dispatched.outcome(writer.get())
                : writer.get().decide(error, request);
    }

    private boolean respond(Outcome outcome, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        if (request.getDispatcherType() == DispatcherType.INCLUDE) {
            return false; // only the including request can set a status
        }
        writer.get().respond(outcome, request, response);
        return true;
    }

    /** Spring swallows such an exception, even if an advice rethrows it, and the response may be an empty 200. */
    private static boolean looksLikeClientDisconnect(Exception error) {
        try {
            return DisconnectedClientHelper.isClientDisconnectedException(error);
        } catch (RuntimeException brokenMessage) {
            return true; // Spring would fail on it too, and lose the exception
        }
    }
}
