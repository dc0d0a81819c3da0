package dev.handled.internal.model;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Shows the request to the built-in handles, which are given only the error. A decision never leaves its thread. */
public final class FailedRequestHolder {

    private static final ThreadLocal<@Nullable FailedRequest> REQUEST = new ThreadLocal<>();

    private FailedRequestHolder() {}

    public static <T> T about(FailedRequest request, Supplier<T> decision) {
        FailedRequest outer = REQUEST.get();
        REQUEST.set(request);
        try {
            return decision.get();
        } finally {
            REQUEST.set(outer);
        }
    }

    /** Returns null where no web adapter is asking, but the retrier, gRPC or the application. */
    public static @Nullable FailedRequest request() {
        return REQUEST.get();
    }
}
