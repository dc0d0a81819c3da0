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
 * Recognises the failures that a web adapter passes on instead of answering. It goes by names, so it links nothing.
 *
 * <p>This is plumbing, which an application has no need to call. It stays for compatibility.
 */
public final class HttpFailures {

    private HttpFailures() {}

    /**
     * Returns the exception that Spring Security should answer. It is not Security's where a wrapper has decided
     * otherwise, or where the application has a handle or mapping for that very type.
     */
    public static Optional<RuntimeException> forSecurity(Outcome outcome) {
        if (outcome.decidedAt().orElse(null) instanceof RuntimeException error
                && SecurityFailures.isType(error.getClass())) {
            HandleSource source = outcome.decidedBy().orElseThrow();
            // What an error says of itself, by its properties or its annotation, has no narrower type.
            if (source.builtIn()
                    || !(source.errorType() == Object.class || SecurityFailures.isType(source.errorType()))) {
                return Optional.of(error);
            }
        }
        return Optional.empty();
    }

    /** Whether the failure is only that the client has gone. */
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
        } catch (IllegalArgumentException nonsense) {
            return false;
        }
    }

    /** Takes off the wrapper in which a servlet passes on an {@link Error}. */
    static Throwable unwrapped(Throwable error) {
        Throwable cause =
                error.getClass().getName().equals("jakarta.servlet.ServletException") ? error.getCause() : null;
        return cause != null ? cause : error;
    }
}
