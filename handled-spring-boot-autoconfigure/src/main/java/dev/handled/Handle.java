package dev.handled;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * Supplies a property of type {@code T} for an exception. Declare one as a bean:
 *
 * <pre>{@code
 * @Bean
 * Handle<ErrorKind> missingOrders() {
 *     return Handle.on(OrderMissingException.class, e -> ErrorKind.NOT_FOUND);
 * }
 * }</pre>
 *
 * <p>A handle looks at a single exception. The {@link HandleRegistry} calls it for the thrown exception and then for
 * each cause, so a handle never unwraps anything. It is called from many threads, event loops among them, so it must be
 * thread-safe and must not block. A handle that throws or returns null is logged once and skipped. It may call the
 * registry, which then skips this handle for the same exception.
 *
 * <p>The bean can be a lambda, a component, a subclass of a generic base class, a proxy or a Kotlin function, and may
 * depend on the registry. {@code T} is read from the bean's declared type, so a raw {@code Handle} or a
 * {@code Handle<?>} stops start-up.
 *
 * @param <T> the property, which can be any type
 * @since 0.1.0
 */
@FunctionalInterface
public interface Handle<T> {

    /** Returns the property of this exception, or empty if the handle does not apply to it. */
    Optional<T> handle(Throwable error);

    /**
     * Returns a handle for one exception type and its subtypes. The function may return null for no property. The
     * registry indexes such handles by type, so they cost nothing for other exceptions.
     */
    static <E extends Throwable, T> Handle<T> on(Class<E> type, Function<? super E, ? extends @Nullable T> answer) {
        Assert.notNull(type, "'type' must not be null");
        Assert.notNull(answer, "'answer' must not be null");
        return new TypedHandle<>(type, answer);
    }
}
