package dev.handled.transaction;

import org.jspecify.annotations.Nullable;

/**
 * Carries a returned value through Spring's transaction interceptor. It extends {@link Error} so that no
 * {@code noRollbackFor} rule for exceptions matches it.
 */
final class RollbackSignal extends Error {

    private static final long serialVersionUID = 1L;

    /** Null where a stream has delivered its elements already. */
    final transient @Nullable Object returned;

    RollbackSignal(@Nullable Object returned) {
        super(
                "The method returned an Err",
                ErrFinder.in(returned) instanceof Throwable error ? error : null,
                false,
                false);
        this.returned = returned;
    }
}
