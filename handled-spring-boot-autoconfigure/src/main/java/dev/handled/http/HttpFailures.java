package dev.handled.http;

import dev.handled.HandleSource;
import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.http.ClientDisconnects;
import dev.handled.internal.http.SecurityFailures;
import dev.handled.outcome.Outcome;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;

/**
 * Classifies failures for the web adapters, for example those to leave to Spring Security. It matches optional
 * libraries by class name, so it loads none of their classes.
 *
 * <p>The starter uses this class itself, and applications do not need it. It is public for compatibility.
 *
 * @since 0.1.0
 */
public final class HttpFailures {

    private HttpFailures() {}

    /**
     * Returns the exception that Spring Security should handle. The result is empty if a wrapping exception decided the
     * status, or if the application has a handle or mapping for that Security exception type.
     */
    public static Optional<RuntimeException> forSecurity(Outcome outcome) {
        if (outcome.decidedAt().orElse(null) instanceof RuntimeException error
                && SecurityFailures.isType(error.getClass())) {
            HandleSource source = outcome.decidedBy().orElseThrow();
            // Object is the source type for an error's own properties and for @AsProblem.
            if (source.builtIn()
                    || !(source.errorType() == Object.class || SecurityFailures.isType(source.errorType()))) {
                return Optional.of(error);
            }
        }
        return Optional.empty();
    }

    /** Whether the failure is only a client disconnect. */
    public static boolean isClientGone(Outcome outcome) {
        return ClientDisconnects.byType(outcome);
    }

    /** Whether the error itself, a handle bean or a mapping gave the status. */
    public static boolean isDeclared(Outcome outcome) {
        return !(outcome.error() instanceof HttpStatusCode)
                && outcome.decidedBy().filter(source -> !source.builtIn()).isPresent();
    }

    /** Whether Spring's own recursion through the causes would overflow the stack, or fail on the way. */
    public static boolean isEndless(Throwable error) {
        return CauseChain.areEndless(error);
    }

    /** Whether an {@code Accept} header asks for HTML by name, as a browser's does. */
    public static boolean wantsHtml(@Nullable String accept) {
        if (accept == null || !accept.contains("text/html")) {
            return false;
        }
        try {
            List<MediaType> types = MediaType.parseMediaTypes(accept);
            MediaType best = Collections.max(types, Comparator.comparingDouble(MediaType::getQualityValue));
            return best.getQualityValue() > 0
                    && (best.equalsTypeAndSubtype(MediaType.TEXT_HTML)
                            || best.equalsTypeAndSubtype(MediaType.APPLICATION_XHTML_XML));
        } catch (IllegalArgumentException invalid) {
            return false;
        }
    }

    /** Removes the {@code ServletException} in which a servlet wraps an {@link Error}. */
    static Throwable unwrapped(Throwable error) {
        Throwable cause =
                error.getClass().getName().equals("jakarta.servlet.ServletException") ? error.getCause() : null;
        return cause != null ? cause : error;
    }
}
