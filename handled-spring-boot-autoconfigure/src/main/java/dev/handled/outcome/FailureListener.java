package dev.handled.outcome;

import java.util.Optional;

/**
 * Hears of each failure that is reported, from any transport. Declare one as a bean:
 *
 * <pre>{@code
 * @Bean
 * FailureListener alerts(Pager pager) {
 *     return (outcome, errorId) -> errorId.ifPresent(id -> pager.enqueue(outcome.code(), id));
 * }
 * }</pre>
 *
 * <p>Listeners are called in {@code @Order}, after the log entry and before the response, on the thread that handles the
 * failure. That may be an event loop, so a listener must be thread-safe and must not block. One that throws is logged once,
 * and neither the other listeners nor the response are affected.
 *
 * <p>On Spring MVC, a listener's transaction does not share the request's open-in-view {@code EntityManager}.
 *
 * @since 0.3.0
 */
@FunctionalInterface
public interface FailureListener {

    /**
     * Called once for each failure.
     *
     * @param errorId for a 5xx, the id that is in the response and in the log entry
     */
    void onFailure(Outcome outcome, Optional<String> errorId);
}
