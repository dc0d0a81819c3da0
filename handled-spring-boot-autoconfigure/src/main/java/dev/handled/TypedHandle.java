package dev.handled;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A handle that tells the registry which errors it is for. */
record TypedHandle<E extends Throwable, T>(Class<E> type, Function<? super E, ? extends @Nullable T> answer)
        implements Handle<T> {

    @Override
    public Optional<T> handle(Throwable error) {
        return type.isInstance(error) ? Optional.ofNullable(answer.apply(type.cast(error))) : Optional.empty();
    }
}
