package dev.handled.property;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The problem body that an upstream service returned, or the equivalent built from a gRPC status. As with
 * {@link UpstreamError}, none of it is sent to this service's client.
 *
 * <pre>{@code
 * Optional<OutOfStock> outOfStock = registry.handle(failure, UpstreamProblem.class)
 *         .flatMap(problem -> problem.as(OutOfStock.class));
 * }</pre>
 *
 * <p>The property is absent if the body is larger than 64 KiB, nested more than 32 levels deep, or malformed. Only the
 * starter implements this interface.
 *
 * <p>It comes from RestClient, RestTemplate, WebClient, Feign and Retrofit for an {@code application/problem+json}
 * body that repeats no name, or for an envelope that an {@code UpstreamFormat} reads. From gRPC it has the description as {@code detail}, the reason as {@code code}, the field
 * violations as pointers, and the metadata of {@code ErrorInfo}.
 *
 * <p>A rebuilt error has no effect on this service's response until the application returns or throws it.
 *
 * @since 0.2.0
 */
public interface UpstreamProblem {

    /** Returns all JSON fields in order, as maps, lists, strings, numbers and booleans. */
    Map<String, Object> members();

    /** Returns the entries of {@code errors} that have the shape of a violation. */
    List<Violation> violations();

    /**
     * Returns the problem for passing it on to this service's caller, with its status, code, title, detail, {@code errors} and
     * extensions. Its {@code type}, {@code instance}, {@code traceId}, {@code errorId} and {@code causes} are not copied, nor
     * is a field that may come from that service's customizers or format. This service's customizers replace its extensions.
     *
     * <pre>{@code
     * throw upstreamProblem.toProblem().toException(failure);
     * }</pre>
     */
    default Problem toProblem() {
        throw new UnsupportedOperationException(getClass().getName() + " was not made by the starter");
    }

    /**
     * Returns the problem as {@link #toProblem()} does, but with these extensions and no others, whatever added them.
     *
     * @since 0.4.0
     */
    default Problem toProblem(Collection<String> fields) {
        throw new UnsupportedOperationException(getClass().getName() + " was not made by the starter");
    }

    /**
     * Rebuilds the declared record or enum constant whose code matches the body's. The candidates are this
     * type or, if it is sealed, its permitted subtypes; no other error type is ever instantiated. A record component
     * that is not declared as a JSON field of the problem is null, zero or empty.
     *
     * <p>The application's mapper reads each field, and by default converts an {@code OffsetDateTime} to UTC. Unknown
     * fields are ignored.
     *
     * @return empty unless exactly one candidate matches the body
     */
    <T> Optional<T> as(Class<T> type);
}
