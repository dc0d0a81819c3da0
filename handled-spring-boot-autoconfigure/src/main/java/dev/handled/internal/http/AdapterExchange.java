package dev.handled.internal.http;

import dev.handled.internal.model.FailedRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** An exchange as one of our own adapters sees it. */
public interface AdapterExchange extends FailedRequest {

    String method();

    boolean isCommitted();

    /** Whether the request got past the filters and interceptors, to the application's handler. */
    boolean reachedHandler();

    @Override
    default boolean mayHaveWritten() {
        String method = method();
        return (method.equals("POST") || method.equals("PATCH"))
                && requestHeader("Idempotency-Key").filter(StringUtils::hasText).isEmpty()
                && reachedHandler();
    }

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
