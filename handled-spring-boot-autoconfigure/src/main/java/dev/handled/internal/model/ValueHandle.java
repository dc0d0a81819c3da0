package dev.handled.internal.model;

import org.jspecify.annotations.Nullable;

/** A handle that can also answer for an error that is no exception. */
public interface ValueHandle {

    Class<?> errorType();

    /** It is asked once for each class. */
    boolean covers(Class<?> type);

    @Nullable
    Object answer(Object error);
}
