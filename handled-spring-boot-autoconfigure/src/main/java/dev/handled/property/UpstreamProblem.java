package dev.handled.property;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The problem body that a called service sent, or the like of it from a gRPC status. As with {@link UpstreamError}, none of
 * it reaches our caller. A body that is over 64 KiB, nested over 32 deep or broken gives none. Only this library implements
 * the interface.
 */
public interface UpstreamProblem {

    /** Returns all the members in their order, as maps, lists, strings, numbers and booleans. */
    Map<String, Object> members();

    /** Returns the entries of {@code errors} that have the shape of a violation. */
    List<Violation> violations();

    /**
     * Rebuilds the {@code @AsProblem} record or enum constant whose code the body has: this type, or a case of it if it is
     * sealed. No other error type is ever built. A component that is no member of the problem is null, zero or empty.
     *
     * @return nothing where no case, or more than one, fits the body
     */
    <T> Optional<T> as(Class<T> type);
}
