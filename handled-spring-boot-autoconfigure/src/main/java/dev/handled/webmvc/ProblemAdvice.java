package dev.handled.webmvc;

import dev.handled.http.HttpFailures;
import dev.handled.outcome.Outcome;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.util.DisconnectedClientHelper;

/**
 * Answers every exception that the application's own handlers leave. It has the lowest precedence and is registered
 * after the application's beans, so it also ranks after an advice that has no order.
 */
@ControllerAdvice
@Order(Ordered.LOWEST_PRECEDENCE)
final class ProblemAdvice {

    static final String LEFT_TO_SECURITY = ProblemAdvice.class.getName() + ".leftToSecurity";

    private final ProblemWriter writer;
    private final OtherResolvers others;

    ProblemAdvice(ProblemWriter writer, OtherResolvers others) {
        this.writer = writer;
        this.others = others;
    }

    /** Returns null where the response has been written. */
    @ExceptionHandler
    @Nullable
    ModelAndView answer(Exception error, HttpServletRequest request, HttpServletResponse response) throws Exception {
        if (request.getDispatcherType() == DispatcherType.INCLUDE) {
            throw error; // only the including request can set a status
        }
        return resolve(error, request, response);
    }

    @Nullable
    ModelAndView resolve(Exception error, HttpServletRequest request, HttpServletResponse response) throws IOException {
        Outcome outcome = writer.decide(error);
        ModelAndView resolved = others.resolve(outcome, error, request, response);
        if (resolved != null) {
            return resolved.isEmpty() ? null : resolved;
        }
        RuntimeException denial = HttpFailures.forSecurity(outcome).orElse(null);
        // What Spring takes for a client that left would be swallowed on the way, and end as an empty 200.
        if (denial != null
                && !response.isCommitted()
                && !DisconnectedClientHelper.isClientDisconnectedException(error)) {
            request.setAttribute(LEFT_TO_SECURITY, true);
            throw error instanceof RuntimeException unchecked ? unchecked : denial;
        }
        writer.answer(outcome, request, response);
        return null;
    }
}
