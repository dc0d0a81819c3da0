package dev.handled.handles.upstream;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads the error envelope of a called service, so that typed errors, {@code UpstreamError.code()} and {@code upstream-code}
 * mappings work as they do for a standard problem. Declare one as a bean:
 *
 * <pre>{@code
 * @Bean
 * UpstreamFormat ourEnvelope() {
 *     return (status, body) -> body.get("errorCode") instanceof String code ? Map.of("code", code) : null;
 * }
 * }</pre>
 *
 * <p>The formats are asked in their order, about each error response of any service whose body is a JSON object of up to 64 KiB
 * and no standard problem with a code. One that throws is logged once and skipped. A format may run on an event loop, and more
 * than once for a response.
 *
 * @since 0.4.0
 */
@FunctionalInterface
public interface UpstreamFormat {

    /**
     * Returns the standard fields, such as {@code code}, {@code detail}, {@code errors} and {@code errorId}, or null for a body that it
     * does not recognise. The error's own fields go beside them, or in a map under the key {@code extensions}, where they may have any
     * name, such as {@code status}.
     *
     * @param body the JSON object, as maps, lists, strings, numbers and booleans
     */
    @Nullable
    Map<String, ?> read(int status, Map<String, Object> body);
}
