package dev.handled.outcome;

import dev.handled.Explanation.Answer;
import dev.handled.Explanation.Link;
import dev.handled.internal.exception.ExceptionOrigins;
import dev.handled.internal.exception.StackFrames;
import dev.handled.internal.model.TraversalLimit;
import dev.handled.property.ErrorKind;
import dev.handled.property.RateLimit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A status, and the handle that supplied it.
 *
 * @param kind null where the handle gave an exact status and no kind that agrees with it
 */
record StatusDecision(int status, @Nullable ErrorKind kind, Link link, Answer answer) {

    /** Finds the first source that supplies an exact status, a kind or a rate limit for this error. */
    static @Nullable StatusDecision at(Link link) {
        for (int i = 0; i < link.answers().size(); i++) {
            StatusDecision decision = of(link, link.answers().get(i));
            if (decision != null) {
                return decision;
            }
        }
        return null;
    }

    static @Nullable StatusDecision of(Link link, Answer answer) {
        int exact = 0;
        ErrorKind kind = null;
        boolean limited = false;
        List<Object> properties = SpringWebProperties.propertiesOf(answer);
        for (int i = 0; i < properties.size(); i++) {
            Object property = properties.get(i);
            if (property instanceof ErrorKind stated) {
                kind = kind != null ? kind : stated;
            } else if (property instanceof TraversalLimit) {
                kind = ErrorKind.INTERNAL;
            } else if (property instanceof RateLimit) {
                limited = true;
            } else if (exact == 0) {
                exact = SpringWebProperties.of(property);
            }
        }
        if (kind == null && exact == 0 && limited) {
            kind = ErrorKind.RATE_LIMITED;
        }
        if (kind != null && (exact == 0 || exact == kind.httpStatus())) {
            return new StatusDecision(kind.httpStatus(), kind, link, answer);
        }
        // With handled.validation-status, failed validation is a 422 and still invalid input.
        boolean validation = exact == 422
                && kind == ErrorKind.INVALID_INPUT
                && answer.source().builtIn();
        return exact == 0 ? null : new StatusDecision(exact, validation ? kind : null, link, answer);
    }

    /** A {@code ResponseStatusException} or the like that the application throws is its own, though a built-in handle reads it. */
    boolean isDeclaredByApplication() {
        return !answer.source().builtIn()
                || (answer.source().name().equals("spring-status")
                        && link.error() instanceof Throwable error
                        && !ExceptionOrigins.isFramework(error));
    }

    /**
     * Whether this is the generic 400 for a request that could not be bound. No other built-in handle gives this kind.
     */
    boolean isBindingError() {
        return kind == ErrorKind.INVALID_INPUT && answer.source().builtIn();
    }

    /**
     * Whether this decision, found inside a binding failure, is about an exception of the application's. A mapping of
     * {@code IllegalArgumentException} is not meant for the one that Spring's own number converter throws.
     */
    boolean overridesBindingError() {
        if (status < 400 || status > 499 || isBindingError()) {
            return false;
        }
        if (!(link.error() instanceof Throwable error)
                || !isPlatform(error.getClass().getName())
                || answer.source().builtIn()) {
            return true;
        }
        return StackFrames.maker(error, helper -> isJdk(helper) || helper.equals("org.springframework.util.Assert"))
                .filter(thrower -> !isPlatform(thrower))
                .isPresent();
    }

    private static boolean isJdk(String className) {
        return className.startsWith("java.") || className.startsWith("jdk.");
    }

    private static boolean isPlatform(String className) {
        return isJdk(className)
                || className.startsWith("org.springframework.")
                || className.startsWith("tools.jackson.");
    }
}
