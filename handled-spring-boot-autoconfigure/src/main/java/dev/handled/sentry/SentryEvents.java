package dev.handled.sentry;

import dev.handled.HandleRegistry;
import dev.handled.http.HttpFailures;
import dev.handled.internal.exception.SanitizedCopy;
import dev.handled.internal.http.RecordedExceptions;
import dev.handled.outcome.FailureListener;
import dev.handled.outcome.Outcome;
import io.sentry.EventProcessor;
import io.sentry.Hint;
import io.sentry.Sentry;
import io.sentry.SentryEvent;
import io.sentry.exception.ExceptionMechanismException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.function.SingletonSupplier;

/**
 * Sends one Sentry event for each 5xx. On its own, Sentry captures only the exceptions that reach its resolver on
 * Spring MVC, and nearly all exceptions on WebFlux. If Sentry has already captured an exception, it drops the starter's
 * event as a duplicate.
 */
final class SentryEvents implements EventProcessor, FailureListener, AopInfrastructureBean {

    private static final Set<String> WEB_MECHANISMS =
            Set.of("Spring7ExceptionResolver", "Spring7WebFluxExceptionResolver");

    private final Supplier<HandleRegistry> registry;

    public SentryEvents(Supplier<HandleRegistry> registry) {
        this.registry = SingletonSupplier.of(registry);
    }

    @Override
    public void onFailure(Outcome outcome, Optional<String> errorId) {
        if (outcome.status() >= 500 && Sentry.isEnabled()) {
            Sentry.captureException(RecordedExceptions.of(outcome));
        }
    }

    @Override
    public @Nullable SentryEvent process(SentryEvent event, Hint hint) {
        return isDeliberateClientFault(event) || isUnmatchableLogLine(event) ? null : event;
    }

    /**
     * Matches only exceptions that are certain to get a 4xx. The application's own error handling may turn any other
     * into a 500.
     */
    private boolean isDeliberateClientFault(SentryEvent event) {
        if (!(event.getThrowableMechanism() instanceof ExceptionMechanismException caught)
                || !WEB_MECHANISMS.contains(
                        String.valueOf(caught.getExceptionMechanism().getType()))) {
            return false;
        }
        Outcome outcome = Outcome.of(registry.get(), caught.getThrowable());
        return outcome.status() < 500
                && (HttpFailures.isDeclared(outcome)
                        || outcome.property(HttpStatusCode.class).isPresent());
    }

    /**
     * Matches an event from Sentry's log appender for a 5xx that was logged without the original exception, which
     * Sentry needs to detect duplicates.
     */
    private static boolean isUnmatchableLogLine(SentryEvent event) {
        Throwable logged = event.getThrowable();
        return "dev.handled.failures".equals(event.getLogger())
                && event.getMessage() != null
                && String.valueOf(event.getMessage().getFormatted()).matches(".* failed with 5\\d\\d .*errorId=.*")
                && (logged == null || logged instanceof SanitizedCopy);
    }
}
