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
            if (CauseChain.any(error, cause -> cause.getClass().getName().startsWith("io.grpc.Status"))) {
                return null; // leave it to GrpcErrors, which can tell if UNAVAILABLE is a lost connection
            }
            Optional<String> reason = Optional.ofNullable(error.getReason());
            if (CauseChain.first(error, HttpResponseException.class::isInstance)
                    instanceof HttpResponseException response) {
                UpstreamHeaders headers = UpstreamHeaders.of(
                        response.getHeaders().keySet(), response.getHeaders()::getHeaderStringValues);
                return rule.of(UpstreamResponse.sdk(
                        response.getStatusCode(),
                        headers,
                        String.valueOf(response.getContent()),
                        reason,
                        Optional.empty()));
            }
            if (error.getCode() >= 300) {
                return rule.of(
                        UpstreamResponse.sdk(error.getCode(), UpstreamHeaders.of(null), "", reason, Optional.empty()));
            }
            return CauseChain.any(error, IOException.class::isInstance) ? UpstreamRule.noReply(error) : null;
        });
    }
}
