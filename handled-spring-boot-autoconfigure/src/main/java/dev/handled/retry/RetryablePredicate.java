package dev.handled.retry;

import dev.handled.HandleRegistry;
import dev.handled.outcome.Outcome;
import java.lang.reflect.Method;
import java.time.Duration;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.env.Environment;
import org.springframework.format.annotation.DurationFormat;
import org.springframework.format.datetime.standard.DurationFormatterUtils;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.resilience.retry.MethodRetryPredicate;
import org.springframework.util.StringUtils;

/**
 * Makes Spring's {@code @Retryable} retry only retryable failures, and never a call that may have done its work:
 *
 * <pre>{@code
 * @Retryable(predicate = RetryablePredicate.class)
 * Quote quote(Order order) { ... }
 * }</pre>
 *
 * <p>A predicate cannot lengthen the annotation's delay, so it gives up where {@code Retry-After} is longer than that;
 * {@link Retrier} waits instead.
 *
 * @since 0.1.0
 */
public class RetryablePredicate implements MethodRetryPredicate {

    private final HandleRegistry registry;
    private final Environment environment;

    public RetryablePredicate(HandleRegistry registry, Environment environment) {
        this.registry = registry;
        this.environment = environment;
    }

    @Override
    public final boolean shouldRetry(Method method, Throwable failure) {
        Outcome outcome = RetrySchedule.retryable(registry, failure, this instanceof Idempotent);
        return outcome != null
                && outcome.minimumRetryDelay()
                        .filter(delay -> delay.compareTo(shortestDelay(method)) > 0)
                        .isEmpty();
    }

    private Duration shortestDelay(Method method) {
        Retryable annotation = AnnotatedElementUtils.findMergedAnnotation(method, Retryable.class);
        if (annotation == null) {
            annotation = AnnotatedElementUtils.findMergedAnnotation(method.getDeclaringClass(), Retryable.class);
        }
        if (annotation == null) {
            return Duration.ZERO;
        }
        String text = environment.resolvePlaceholders(annotation.delayString());
        if (!StringUtils.hasText(text)) {
            return Duration.of(annotation.delay(), annotation.timeUnit().toChronoUnit());
        }
        try {
            return DurationFormatterUtils.detectAndParse(
                    text,
                    DurationFormat.Unit.fromChronoUnit(annotation.timeUnit().toChronoUnit()));
        } catch (IllegalArgumentException expression) {
            return Duration.ZERO;
        }
    }

    /** For methods that do no harm when they run twice: also retries a call that timed out or was cut off. */
    public static final class Idempotent extends RetryablePredicate {

        public Idempotent(HandleRegistry registry, Environment environment) {
            super(registry, environment);
        }
    }
}
