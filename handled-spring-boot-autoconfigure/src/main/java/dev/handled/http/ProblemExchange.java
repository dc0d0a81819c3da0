package dev.handled.http;

import io.micrometer.observation.Observation;
import java.util.Locale;
import java.util.Optional;

/**
 * A read-only view of the failed request and its response, on Spring MVC or WebFlux. The starter passes it to each
 * {@link ProblemCustomizer} and {@link ProblemFormat}:
 *
 * <pre>{@code
 * ProblemCustomizer tenant = (outcome, exchange) ->
 *         Map.of("tenant", exchange.requestHeader("X-Tenant").orElse("none"));
 * }</pre>
 *
 * @since 0.1.0
 */
public interface ProblemExchange {

    String method();

    /** Returns the path as the client sent it, without the query. */
    String path();

    /** Returns the URL without its query, such as {@code https://example.com/orders/7}. The client chooses its host. */
    default String url() {
        return requestHeader("Host").map(host -> "http://" + host).orElse("") + path();
    }

    /** Returns the query as the client sent it, which may hold secrets. */
    default Optional<String> queryString() {
        return Optional.empty();
    }

    /** Returns the pattern that matched, such as {@code /orders/{id}}. */
    Optional<String> route();

    Locale locale();

    Optional<String> requestHeader(String name);

    /** Returns a header that was set on the response before the failure. */
    Optional<String> responseHeader(String name);

    /** Returns the context behind {@code http.server.requests}, where the request is observed. */
    Optional<? extends Observation.Context> observation();
}
