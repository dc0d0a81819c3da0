package dev.handled.internal.model;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The request data that the built-in handles need, to tell whether the client or the server caused an exception. */
public interface FailedRequest {

    String method();

    Map<String, List<String>> query();

    /**
     * Returns the query and form fields; a multipart part may have no value. Call this only after the form has been
     * read.
     */
    Map<String, List<String>> fields();

    Optional<String> requestHeader(String name);

    Locale locale();

    Optional<String> route();

    /** Notes that an input error's text is a translation into this language. */
    void noteTranslation(Locale language);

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

    @Nullable
    Object handler();
}
