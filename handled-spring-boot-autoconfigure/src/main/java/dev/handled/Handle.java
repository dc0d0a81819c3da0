package dev.handled;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * Answers whether an error has a property of type {@code T}.
 *
 * <p>A handle looks at the one error it is given; the {@link HandleRegistry} walks the causes. It is called from many
 * threads, event loops among them, so it must be thread-safe and must not block. One that throws or returns null is
 * logged once and skipped. It may itself ask the registry, which then leaves it out for the error at hand.
 *
 * @param <T> the property, which can be any type
 */
@FunctionalInterface
public interface Handle<T> {

    /** Returns the property of this error, or nothing where the error is not this handle's business. */
    Optional<T> handle(Throwable error);

    /**
     * Answers for errors of one type and its subtypes; a null from the function means no answer. The registry indexes
     * such handles by type, so they cost nothing for other errors.
     */
    static <E extends Throwable, T> Handle<T> on(Class<E> type, Function<? super E, ? extends @Nullable T> answer) {
        Assert.notNull(type, "'type' must not be null");
        Assert.notNull(answer, "'answer' must not be null");
        return new TypedHandle<>(type, answer);
    }
}
