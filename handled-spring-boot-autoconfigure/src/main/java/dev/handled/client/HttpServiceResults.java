package dev.handled.client;

import org.springframework.web.service.invoker.HttpExchangeAdapter;
import org.springframework.web.service.invoker.ReactorHttpExchangeAdapter;

/**
 * Lets the methods of an HTTP interface return a {@code Result}, also in a {@code Mono}. A success is {@code Ok}, a
 * problem that is a declared case of the error type is {@code Err}, and any other failure is thrown.
 *
 * <p>The interfaces of {@code @ImportHttpServices} have this already. For a factory that you build, inject the bean:
 *
 * <pre>{@code
 * HttpServiceProxyFactory.builderFor(adapter).exchangeAdapterDecorator(results::decorate).build()
 * }</pre>
 *
 * <p>The value may be a {@code ResponseEntity}. A record component that its problem does not send arrives as null or
 * zero, with a warning.
 *
 * @since 0.3.0
 */
public final class HttpServiceResults {

    private final ResultReader reader;

    HttpServiceResults(ResultReader reader) {
        this.reader = reader;
    }

    /** Wraps the adapter of a RestClient, RestTemplate or WebClient. */
    public HttpExchangeAdapter decorate(HttpExchangeAdapter adapter) {
        return adapter instanceof ReactorHttpExchangeAdapter
                ? ReactiveResultAdapter.around(adapter, reader)
                : new ResultAdapter(adapter, reader);
    }
}
