package dev.handled.webmvc;

import dev.handled.http.HttpFailures;
import dev.handled.internal.http.SecurityFailures;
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
 * Says which of a dispatcher's exceptions are answered on the spot. The rest travel on as they do without the starter,
 * past later resolvers, interceptors and filters, to the {@link ProblemFilter}. Spring decides who is asked when; each
 * method here is called from one place in its order, and returns whether it has answered.
 */
final class DispatcherFailureHandler {

    private final Supplier<ProblemWriter> writer;

    DispatcherFailureHandler(Supplier<ProblemWriter> writer) {
        this.writer = SingletonSupplier.of(writer);
    }

    /** Ahead of Spring's search for an {@code @ExceptionHandler}, which a circle of causes would overflow. */
    boolean first(Exception error, HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (HttpFailures.isEndless(error)) {
            writer.get().write(error, request, response);
            return true;
        }
        RequestFailureState.of(request).dispatched = new DispatchedException(error, request);
        return false;
    }

    /** After the application's {@code @ExceptionHandler}s: what it declared, and what another would misread. */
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
        boolean forSecurity = HttpFailures.forSecurity(outcome).isPresent();
        state.leftToSecurity |= forSecurity;
        boolean decided = !forSecurity && (HttpFailures.isDeclared(outcome) || SecurityFailures.within(error));
        return (decided || springTakesForALostClient(error)) && answer(outcome, request, response);
    }

    /** Just ahead of one of Spring's own resolvers, in place of which the starter responds, except to a thrown 304 or redirect. */
    boolean insteadOf(
            Predicate<Exception> springs, Exception error, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        if (!springs.test(error)) {
            return afterHandlers(error, request, response);
        }
        Outcome outcome = outcome(error, request);
        boolean failure = outcome.status() >= 400 || HttpFailures.isDeclared(outcome);
        return failure && answer(outcome, request, response);
    }

    /** At the end of Spring's composite. A filter that calls it by hand seldom looks whether anything answered. */
    boolean unlessDispatched(Exception error, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        return RequestFailureState.of(request).beingResolved(error) == null
                && answer(outcome(error, request), request, response);
    }

    /** After all resolvers. It answers only where our filter is absent, as on a management port or in a bare MockMvc. */
    boolean last(Exception error, HttpServletRequest request, HttpServletResponse response) throws IOException {
        Outcome outcome = outcome(error, request);
        if (HttpFailures.forSecurity(outcome).isEmpty()
                && WebUtils.getNativeResponse(response, SendErrorResponseWrapper.class) == null) {
            return answer(outcome, request, response);
        }
        DispatchedException dispatched = RequestFailureState.of(request).beingResolved(error);
        if (dispatched != null) {
            dispatched.leaveTheDispatcher(response);
        }
        return false;
    }

    private Outcome outcome(Exception error, HttpServletRequest request) {
        DispatchedException dispatched = RequestFailureState.of(request).beingResolved(error);
        return dispatched != null
                ? dispatched.outcome(writer.get())
                : writer.get().decide(error, request);
    }

    private boolean answer(Outcome outcome, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        if (request.getDispatcherType() == DispatcherType.INCLUDE) {
            return false; // only the including request can set a status
        }
        writer.get().answer(outcome, request, response);
        return true;
    }

    /** Spring swallows such an exception, also one that an advice rethrows, and the reply may be an empty 200. */
    private static boolean springTakesForALostClient(Exception error) {
        try {
            return DisconnectedClientHelper.isClientDisconnectedException(error);
        } catch (RuntimeException brokenMessage) {
            return true; // Spring would fail on it too, and lose the exception
        }
    }
}
