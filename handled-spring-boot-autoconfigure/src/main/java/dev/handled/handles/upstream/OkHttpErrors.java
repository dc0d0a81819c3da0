package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.internal.exception.StackFrames;
import dev.handled.property.Problem;
import java.io.IOException;

/**
 * OkHttp, which throws plain {@code IOException}s. Retrofit wraps them only if the interface method does not declare
 * them.
 */
final class OkHttpErrors {

    private OkHttpErrors() {}

    static Handle<Problem> handle() {
        return Handle.on(
                IOException.class, error -> StackFrames.madeBy(error, "okhttp3.") ? UpstreamRule.noReply(error) : null);
    }
}
