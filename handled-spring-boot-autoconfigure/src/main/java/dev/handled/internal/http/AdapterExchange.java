package dev.handled.internal.http;

import dev.handled.internal.model.FailedRequest;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** The request and response state that the starter's web adapters provide in addition to {@code ProblemExchange}. */
public interface AdapterExchange extends FailedRequest {

    @Override
    String method();

    @Override
    Optional<String> route();

    @Override
    Optional<String> requestHeader(String name);

    boolean isCommitted();

    /** Whether the response is an event stream that may be given a last event. */
    default boolean canEndWithAnEvent() {
        return false;
    }

    /** Returns the language that {@link #noteTranslation} was given. */
    Optional<Locale> translation();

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

    /** Whether the response is a stream that may validly end at any point, unlike a download. */
    boolean isOpenEnded();

    /** Records the server error on the request's span, or marks the span as not failed if {@code fault} is null. */
    void markSpan(@Nullable Throwable fault);

    /** Returns the id that WebFlux gives the request, and null on a servlet stack. */
    @Nullable
    String reactiveId();
}
