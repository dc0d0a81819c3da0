package dev.handled.internal.transactions;

import dev.handled.Result;
import dev.handled.internal.http.Returned;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Finds the error in what a method returned: a result, an entity around one, or a future that has one already. */
final class Errs {

    private static final boolean WEB =
            ClassUtils.isPresent("org.springframework.http.HttpStatusCode", Errs.class.getClassLoader());

    private Errs() {}

    static @Nullable Object in(@Nullable Object returned) {
        Object value =
                returned instanceof CompletableFuture<?> future && future.isDone() && !future.isCompletedExceptionally()
                        ? future.join()
                        : returned;
        Object body = WEB ? Returned.body(value) : value;
        return body instanceof Result.Err<?, ?> failed ? failed.error() : null;
    }
}
