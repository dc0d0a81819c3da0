package dev.handled.http;

import dev.handled.outcome.Outcome;
import java.util.Map;

/**
 * Adds JSON fields to every problem body. Declare it as a bean:
 *
 * <pre>{@code
 * @Bean
 * ProblemCustomizer supportLink() {
 *     return (outcome, exchange) -> Map.of("support", "https://example.com/help");
 * }
 * }</pre>
 *
 * @since 0.1.0
 */
@FunctionalInterface
public interface ProblemCustomizer {

    /**
     * Returns the JSON fields to add. They replace neither the standard fields nor the error's own extensions. A
     * customizer that throws is logged once and skipped. This method may run on an event loop, so it must not block.
     */
    Map<String, ?> extensions(Outcome outcome, ProblemExchange exchange);
}
