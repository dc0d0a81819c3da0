package dev.handled.http;

import dev.handled.outcome.Outcome;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.util.Assert;

/**
 * Replaces the RFC 9457 body, so that an API can keep the error format that its clients already use. Declare one as a
 * bean:
 *
 * <pre>{@code
 * @Bean
 * ProblemFormat legacyErrors() {
 *     return (problem, outcome, exchange) -> Map.of("error", outcome.code());
 * }
 * }</pre>
 *
 * <p>A format changes only the body: the status, headers, log line and metrics are unaffected. If it throws, or its
 * body contains an exception, the failure is logged once and the standard problem body is sent. A format may run on an
 * event loop, so it must not block.
 *
 * <p>Without Jackson, the body must consist of maps, lists and plain values. The content type is
 * {@code application/json} unless the format overrides it. A format also applies to a request that the server
 * rejected, as far as the server could read it.
 *
 * @since 0.2.0
 */
@FunctionalInterface
public interface ProblemFormat {

    /**
     * Returns the body to send in place of the problem, or null to keep the problem. The application's JSON mapper writes
     * it, except that a {@code String} is sent as it is in UTF-8, and so is a {@code byte[]}.
     *
     * @param problem the problem's JSON fields in order, in a map that the format may change and return
     */
    @Nullable
    Object body(Map<String, Object> problem, Outcome outcome, ProblemExchange exchange);

    /** Returns the type of the bodies that {@link #body} gives. */
    default MediaType contentType() {
        return MediaType.APPLICATION_JSON;
    }

    /**
     * Returns the type of one response's body, for an application that serves several formats. With an XML type, the
     * application's {@code XmlMapper} writes the body. With another type that is neither JSON nor plain text, such as
     * CBOR, the application's message converter or codec for that type does.
     */
    default MediaType contentType(Outcome outcome, ProblemExchange exchange) {
        return contentType();
    }

    /** Returns the type of the bodies that {@link #body} gives, for the documents. See {@link #of}. */
    default Optional<Type> bodyType() {
        return Optional.empty();
    }

    /**
     * Names the type of a format's body, so that OpenAPI and the catalogue can show it. No response changes.
     *
     * <p>Their examples come from running the format on each problem, with a made-up request. If it returns null, they show the
     * standard body. If it fails, or reads the exception, which a made-up problem lacks, they show no example.
     *
     * @param bodyType a class, or a generic type such as {@code new ParameterizedTypeReference<Envelope<Void>>() {}.getType()}
     */
    static ProblemFormat of(Type bodyType, ProblemFormat format) {
        Assert.notNull(bodyType, "'bodyType' must not be null");
        Assert.notNull(format, "'format' must not be null");
        return new TypedFormat(bodyType, format);
    }

    /**
     * Returns a format with the fields of Boot's default error body: {@code timestamp}, {@code status}, {@code error}
     * and {@code path}, and on WebFlux also {@code requestId}.
     *
     * <p>The {@code spring.web.error.include-*} settings do not change it.
     */
    static ProblemFormat boot() {
        return new BootFormat();
    }
}
