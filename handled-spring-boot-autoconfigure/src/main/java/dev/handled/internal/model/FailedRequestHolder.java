package dev.handled.internal.model;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Exposes the current request to the built-in handles, which receive only the error. A thread-local is enough, because
 * an outcome is resolved on one thread.
 */
public final class FailedRequestHolder {

    private static final ThreadLocal<@Nullable FailedRequest> REQUEST = new ThreadLocal<>();

    private FailedRequestHolder() {}

    public static <T> T callWith(FailedRequest request, Supplier<T> decision) {
        FailedRequest outer = REQUEST.get();
        REQUEST.set(request);
        try {
            return decision.get();
        } finally {
            REQUEST.set(outer);
        }
    }

    /**
     * Returns null unless a web adapter is resolving the error, so for the retrier, gRPC or a direct call by the
     * application.
     */
    public static @Nullable FailedRequest request() {
        return REQUEST.get();
    }
}
