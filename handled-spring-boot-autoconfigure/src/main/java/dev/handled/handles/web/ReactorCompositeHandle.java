package dev.handled.handles.web;

import dev.handled.Aggregate;
import dev.handled.Handle;
import java.util.Optional;
import reactor.core.Exceptions;

/**
 * Exposes Reactor's composite exception as an {@link Aggregate}. It has no cause; its errors are suppressed exceptions.
 */
final class ReactorCompositeHandle implements Handle<Aggregate> {

    @Override
    public Optional<Aggregate> handle(Throwable error) {
        return Exceptions.isMultiple(error)
                ? Optional.of(new Aggregate(Exceptions.unwrapMultipleExcludingTracebacks(error)))
                : Optional.empty();
    }
}
