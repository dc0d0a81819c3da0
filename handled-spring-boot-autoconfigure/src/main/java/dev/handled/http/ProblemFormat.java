package dev.handled.http;

import dev.handled.outcome.Outcome;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/**
 * Keeps the body that an API's clients already know. Declare one as a bean. It changes nothing else: the status, the
 * headers, the log line and the metrics stay as decided.
 *
 * <p>A format that throws, or whose body holds an exception, is logged once and the problem is sent. It may run on an event
 * loop, so it must not block.
 */
@FunctionalInterface
public interface ProblemFormat {

    /**
     * Returns the body to send in place of the problem, or null to keep the problem. The application's JSON mapper writes
     * it, except that a {@code String} is sent as it is in UTF-8, and so is a {@code byte[]}.
     *
     * @param problem the members in their order, in a map that the format may change and return
     */
    @Nullable
    Object body(Map<String, Object> problem, Outcome outcome, ProblemExchange exchange);

    /** Returns the type of the bodies that {@link #body} gives. */
    default MediaType contentType() {
        return MediaType.APPLICATION_JSON;
    }

    /** Returns Boot's own {@code timestamp}, {@code status}, {@code error} and {@code path}; on WebFlux also its {@code requestId}. */
    static ProblemFormat boot() {
        return new BootFormat();
    }
}
