package dev.handled.internal.model;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The request data that the built-in handles need, to tell whether the client or the server caused an exception. The
 * defaults are those of an operation that is no HTTP request.
 */
public interface FailedRequest {

    default String method() {
        return "";
    }

    default Map<String, List<String>> query() {
        return Map.of();
    }

    /**
     * Returns the query and form fields; a multipart part may have no value. Call this only after the form has been
     * read.
     */
    default Map<String, List<String>> fields() {
        return Map.of();
    }

    default Optional<String> requestHeader(String name) {
        return Optional.empty();
    }

    Locale locale();

    default Optional<String> route() {
        return Optional.empty();
    }

    /** Notes that an input error's text is a translation into this language. */
    default void noteTranslation(Locale language) {}

    /** Whether the caller sends one object of arguments by name, instead of a body and parameters. */
    default boolean hasNamedArguments() {
        return false;
    }

    /** Whether this is a POST or PATCH without an {@code Idempotency-Key} whose handler had begun. */
    boolean mayHaveWritten();

    /** The servlet request attribute with the {@code AtomicBoolean} that the client policy sets when it gives up on an outgoing call. */
    String GAVE_UP_ON_A_CALL = FailedRequest.class.getName() + ".gaveUpOnACall";

    /** Whether the client policy gave up on a call for this request, even if no exception tells of it. */
    default boolean gaveUpOnACall() {
        return false;
    }

    /** Whether this exception of a WebFlux codec came from reading the request's own body. */
    default boolean isAboutItsBody(Throwable error) {
        return false;
    }

    /** Returns how many elements WebFlux has decoded from a body that is read as a stream of several, and otherwise -1. */
    default int streamedElements() {
        return -1;
    }

    default @Nullable Object handler() {
        return null;
    }
}
