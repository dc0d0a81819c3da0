package dev.handled.http;

import io.micrometer.observation.Observation;
import java.util.Locale;
import java.util.Optional;

/** The failed request and its reply so far, as either web stack sees them. */
public interface ProblemExchange {

    String method();

    /** Returns the path as the client sent it, without the query. */
    String path();

    /** Returns the pattern that matched, such as {@code /orders/{id}}. */
    Optional<String> route();

    Locale locale();

    Optional<String> requestHeader(String name);

    /** Returns a header that was set on the reply before it failed. */
    Optional<String> responseHeader(String name);

    /** Returns the context behind {@code http.server.requests}, where the request is observed. */
    Optional<? extends Observation.Context> observation();
}
