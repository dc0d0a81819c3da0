package dev.handled.handles.upstream;

import com.google.api.client.http.HttpResponseException;
import com.google.cloud.BaseServiceException;
import dev.handled.Handle;
import dev.handled.internal.exception.Causes;
import dev.handled.property.Problem;
import java.io.IOException;
import java.util.Optional;

/** Google's storage client, and the others that throw its base class. */
final class GoogleCloudErrors {

    private GoogleCloudErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(BaseServiceException.class, error -> {
            if (Causes.any(error, link -> link.getClass().getName().startsWith("io.grpc.Status"))) {
                return null; // its UNAVAILABLE may be a lost connection, which the status can tell
            }
            Optional<String> reason = Optional.ofNullable(error.getReason());
            if (Causes.first(error, HttpResponseException.class::isInstance) instanceof HttpResponseException reply) {
                ReplyHeaders headers =
                        ReplyHeaders.of(reply.getHeaders().keySet(), reply.getHeaders()::getHeaderStringValues);
                return rule.of(Reply.sdk(
                        reply.getStatusCode(), headers, String.valueOf(reply.getContent()), reason, Optional.empty()));
            }
            if (error.getCode() >= 300) {
                return rule.of(Reply.sdk(error.getCode(), ReplyHeaders.of(null), "", reason, Optional.empty()));
            }
            return Causes.any(error, IOException.class::isInstance) ? UpstreamRule.noReply(error) : null;
        });
    }
}
