package dev.handled.http;

import dev.handled.outcome.Outcome;
import java.util.Map;

/** Adds members to every problem body. Declare it as a bean. */
@FunctionalInterface
public interface ProblemCustomizer {

    /**
     * Returns the members to add. They replace neither standard members nor the error's own extensions. A customizer
     * that throws is logged once and skipped. It may run on an event loop, so it must not block.
     */
    Map<String, ?> extensions(Outcome outcome, ProblemExchange exchange);
}
