package dev.handled.internal.model;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the built-in handles need of a request, to tell a client's mistake from the same exception of the server's. */
public interface FailedRequest {

    Map<String, List<String>> query();

    /** Gives the fields of the query and the form; a part may have no value. Call it only where the form has been read. */
    Map<String, List<String>> fields();

    Optional<String> requestHeader(String name);

    Locale locale();

    /** Whether this is a POST or PATCH without an {@code Idempotency-Key} whose handler had begun. */
    boolean mayHaveWritten();

    @Nullable
    Object handler();
}
