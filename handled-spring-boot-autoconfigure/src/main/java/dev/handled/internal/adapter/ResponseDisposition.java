package dev.handled.internal.adapter;

import dev.handled.http.ProblemExchange;
import dev.handled.http.ProblemRenderer;
import dev.handled.internal.http.AdapterExchange;
import dev.handled.internal.http.ClientDisconnects;
import dev.handled.outcome.Outcome;
import org.springframework.web.context.request.async.AsyncRequestTimeoutException;

/** What happens to the response of a failed request, on either web stack. */
public enum ResponseDisposition {

    /** An error response is written. */
    ANSWER,

    /** The response is already committed, and must be aborted so that the client can tell that it is incomplete. */
    TOO_LATE,

    /** The response is a started event stream, which ends with the problem as an event. */
    LAST_EVENT,

    /** The client has disconnected. The status must still not be a success, in case an upload only stalled. */
    CLIENT_GONE,

    /** A stream has reached its timeout, which is its normal end. */
    STREAM_OVER;

    /**
     * The servlet request attribute that is set once the starter, or an error page that it dispatched to, has
     * responded.
     */
    public static final String ANSWERED = ResponseDisposition.class.getName() + ".answered";

    /**
     * Chooses the disposition. Logs a disconnect or a late failure here, because no error response will be rendered for
     * it.
     */
    public static <E extends ProblemExchange & AdapterExchange> ResponseDisposition settle(
            Outcome outcome, E exchange, ProblemRenderer renderer) {
        if (ClientDisconnects.isDisconnect(outcome, exchange::isClosedOnNetty)) {
            renderer.reportClientLeft(exchange);
            return CLIENT_GONE;
        }
        if (!exchange.isCommitted()) {
            return ANSWER;
        }
        if (outcome.error() instanceof AsyncRequestTimeoutException && exchange.isOpenEnded()) {
            return STREAM_OVER;
        }
        if (exchange.canEndWithAnEvent()) {
            return LAST_EVENT;
        }
        renderer.reportLate(outcome, exchange);
        return TOO_LATE;
    }
}
