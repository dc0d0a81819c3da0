package dev.handled.internal.adapter;

import dev.handled.http.ProblemExchange;
import dev.handled.http.ProblemRenderer;
import dev.handled.internal.http.AdapterExchange;
import dev.handled.internal.http.ClientDisconnects;
import dev.handled.outcome.Outcome;
import org.springframework.web.context.request.async.AsyncRequestTimeoutException;

/** What becomes of a failure, on either web stack. */
public enum ResponseDisposition {

    /** It gets a problem. */
    ANSWER,

    /** The reply is committed, and must be broken off so that the client can tell. */
    TOO_LATE,

    /** Nobody is left to answer. The status must still not be a success, for an upload that stalled. */
    CLIENT_GONE,

    /** A stream has reached its timeout, which is how it ends. */
    STREAM_OVER;

    /** The attribute of a servlet request that was answered, by us or by a page that we sent it to. */
    public static final String ANSWERED = ResponseDisposition.class.getName() + ".answered";

    /** Decides, and reports the failure unless it is to be answered. */
    public static <E extends ProblemExchange & AdapterExchange> ResponseDisposition settle(
            Outcome outcome, E exchange, ProblemRenderer renderer) {
        if (ClientDisconnects.explains(outcome, exchange::isClosedOnNetty)) {
            renderer.reportClientLeft(exchange);
            return CLIENT_GONE;
        }
        if (!exchange.isCommitted()) {
            return ANSWER;
        }
        if (outcome.error() instanceof AsyncRequestTimeoutException && exchange.isOpenEnded()) {
            return STREAM_OVER;
        }
        renderer.reportLate(outcome, exchange);
        return TOO_LATE;
    }
}
