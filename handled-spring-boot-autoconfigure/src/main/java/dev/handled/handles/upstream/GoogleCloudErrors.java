package dev.handled.handles.upstream;

import com.google.api.client.http.HttpResponseException;
import com.google.cloud.BaseServiceException;
import dev.handled.Handle;
import dev.handled.internal.exception.CauseChain;
import dev.handled.property.Problem;
import java.io.IOException;
import java.util.Optional;

/** Google's storage client, and the others that throw its base class. */
final class GoogleCloudErrors {

    private GoogleCloudErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(BaseServiceException.class, error -> {
            if (CauseChain.any(error, link -> link.getClass().getName().startsWith("io.grpc.Status"))) {
                return null; // its UNAVAILABLE may be a lost connection, which the status can tell
            }
            Optional<String> reason = Optional.ofNullable(error.getReason());
            if (CauseChain.first(error, HttpResponseException.class::isInstance)
                    instanceof HttpResponseException reply) {
                UpstreamHeaders headers =
                        UpstreamHeaders.of(reply.getHeaders().keySet(), reply.getHeaders()::getHeaderStringValues);
                return rule.of(UpstreamResponse.sdk(
                        reply.getStatusCode(), headers, String.valueOf(reply.getContent()), reason, Optional.empty()));
            }
            if (error.getCode() >= 300) {
                return rule.of(
                        UpstreamResponse.sdk(error.getCode(), UpstreamHeaders.of(null), "", reason, Optional.empty()));
            }
            return CauseChain.any(error, IOException.class::isInstance) ? UpstreamRule.noReply(error) : null;
        });
    }
}
