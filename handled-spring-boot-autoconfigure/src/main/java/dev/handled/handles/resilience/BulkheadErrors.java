package dev.handled.handles.resilience;

import dev.handled.Handle;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import io.github.resilience4j.bulkhead.BulkheadFullException;

/** Resilience4j's bulkheads. There is no retry delay, because a bulkhead cannot tell when a permit will be free. */
final class BulkheadErrors {

    private BulkheadErrors() {}

    static Handle<Problem> handle() {
        return Handle.on(
                BulkheadFullException.class,
                error -> Problem.of(ErrorKind.UNAVAILABLE).with(Effect.NONE));
    }
}
