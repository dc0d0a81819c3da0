package dev.handled.retry;

import java.util.Set;
import java.util.function.IntPredicate;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/** Tells whether Spring AI is about to retry a failed call itself, in which case the client policy must not do so too. */
final class SpringAiRetry implements IntPredicate {

    private final boolean enabled;
    private final boolean onClientErrors;
    private final Set<Integer> onStatuses;

    SpringAiRetry(Environment environment) {
        Binder binder = Binder.get(environment);
        this.enabled =
                binder.bind("spring.ai.retry.max-attempts", Integer.class).orElse(10) > 0;
        this.onClientErrors =
                binder.bind("spring.ai.retry.on-client-errors", Boolean.class).orElse(false);
        this.onStatuses = binder.bind("spring.ai.retry.on-http-codes", Bindable.setOf(Integer.class))
                .orElse(Set.of());
    }

    /**
     * Spring AI shares Boot's builder with the application, so only the stack shows whose call this is.
     *
     * @param status of the response, or 0 where there was none
     */
    @Override
    public boolean test(int status) {
        return enabled
                && (status / 100 != 4 || onClientErrors || onStatuses.contains(status))
                && StackWalker.getInstance()
                        .walk(frames -> frames.anyMatch(
                                frame -> frame.getClassName().equals("org.springframework.ai.retry.RetryUtils")));
    }
}
