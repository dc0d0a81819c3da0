package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.internal.exception.StackFrames;
import dev.handled.property.Problem;
import java.io.IOException;
import org.apache.hc.client5.http.HttpResponseException;

/** Apache HttpClient 5, used directly. The exception of its response handlers keeps no headers, and so no wait. */
final class ApacheErrors {

    private ApacheErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(IOException.class, error -> {
            if (error instanceof HttpResponseException reply) {
                return rule.of(
                        UpstreamResponse.bare(reply.getStatusCode(), UpstreamHeaders.of(null), reply.getMessage()));
            }
            return StackFrames.madeBy(error, "org.apache.hc.") ? UpstreamRule.noReply(error) : null;
        });
    }
}
