package dev.handled.internal.http;

import dev.handled.HandleSource;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.internal.exception.SanitizedCopy;
import dev.handled.outcome.FailureReporter;
import dev.handled.outcome.Outcome;
import dev.handled.property.UpstreamError;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Deals with an exception of a {@code UserDetailsService}, which Spring Security treats as a wrong password. An outage gets
 * its own response. Any other exception may depend on the user, so the client must not be able to tell it from a wrong password.
 */
public final class UserLookupFailures {

    private static final Predicate<Class<?>> WRAPPER = OptionalTypes.extending(
            "org.springframework.security.authentication.InternalAuthenticationServiceException");

    private UserLookupFailures() {}

    /** Returns the outcome of the cause if that is an outage, and otherwise the given one. */
    public static Outcome orOutage(Outcome outcome, Function<Object, Outcome> decider) {
        Throwable cause = outcome.status() == 500
                        && outcome.decidedAt().orElse(null) instanceof Throwable error
                        && isOne(error)
                        && outcome.decidedBy().orElseThrow().builtIn()
                ? error.getCause()
                : null;
        if (cause == null) {
            return outcome;
        }
        Outcome inner = decider.apply(cause);
        return isOutage(inner) ? inner : outcome;
    }

    /** A called service's other responses, such as its 404, may depend on the user. */
    private static boolean isOutage(Outcome outcome) {
        int status = outcome.status();
        return outcome.decidedBy().filter(HandleSource::builtIn).isPresent()
                && (status == 503
                        || status == 504
                        || (status == 502
                                && outcome.property(UpstreamError.class).isEmpty()));
    }

    public static boolean isOne(@Nullable Object error) {
        return error != null && WRAPPER.test(error.getClass());
    }

    /** Logs the exception with which a sign-in is being refused, if it is such a failure. Security logs it only at DEBUG. */
    public static void logIfOne(@Nullable Throwable refusal) {
        if (refusal != null && isOne(refusal)) {
            Throwable safe = new SanitizedCopy(String.join(" <- ", FailureReporter.causes(refusal)), null);
            safe.setStackTrace(
                    Objects.requireNonNullElse(refusal.getCause(), refusal).getStackTrace());
            LogFactory.getLog("dev.handled.failures")
                    .warn("A sign-in was refused because its user could not be loaded", safe);
        }
    }
}
