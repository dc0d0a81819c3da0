package dev.handled.internal.model;

import org.jspecify.annotations.Nullable;

/** A handle that also accepts errors that are not exceptions, such as the value of an {@code Err}. */
public interface ValueHandle {

    Class<?> errorType();

    /** Whether this handle applies to errors of the type. It is called once for each class. */
    boolean covers(Class<?> type);

    @Nullable
    Object answer(Object error);
}
