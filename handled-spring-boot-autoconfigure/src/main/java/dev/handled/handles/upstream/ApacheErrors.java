package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.internal.exception.StackFrames;
import dev.handled.property.Problem;
import java.io.IOException;
import org.apache.hc.client5.http.HttpResponseException;

/**
 * Apache HttpClient 5, used directly. Its {@code HttpResponseException} has no headers, so the retry delay is unknown.
 */
final class ApacheErrors {

    private ApacheErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(IOException.class, error -> {
            if (error instanceof HttpResponseException response) {
                return rule.of(UpstreamResponse.bare(
                        response.getStatusCode(), UpstreamHeaders.of(null), response.getMessage()));
            }
            return StackFrames.madeBy(error, "org.apache.hc.") ? UpstreamRule.noReply(error) : null;
        });
    }
}
