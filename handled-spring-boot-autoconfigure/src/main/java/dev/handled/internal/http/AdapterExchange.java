package dev.handled.internal.http;

import dev.handled.http.ProblemExchange;
import dev.handled.internal.FailedRequest;
import org.jspecify.annotations.Nullable;

/** An exchange as one of our own adapters sees it. */
public interface AdapterExchange extends ProblemExchange, FailedRequest {

    boolean isCommitted();

    /** Whether Reactor Netty serves the exchange and has lost its connection. */
    boolean isClosedOnNetty();

    /** Whether the reply is a stream that is whole wherever it ends, unlike a download. */
    boolean isOpenEnded();

    /** Settles what the request's span shows: this server fault or, with null, no failure. */
    void markSpan(@Nullable Throwable fault);

    /** Returns the id that WebFlux gives the request, and null on a servlet stack. */
    @Nullable
    String reactiveId();
}
