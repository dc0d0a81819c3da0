package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.internal.exception.StackFrames;
import dev.handled.property.Problem;
import java.io.IOException;

/** OkHttp, whose failures are plain ones. Retrofit wraps them only where the method declares none. */
final class OkHttpErrors {

    private OkHttpErrors() {}

    static Handle<Problem> handle() {
        return Handle.on(
                IOException.class, error -> StackFrames.madeBy(error, "okhttp3.") ? UpstreamRule.noReply(error) : null);
    }
}
