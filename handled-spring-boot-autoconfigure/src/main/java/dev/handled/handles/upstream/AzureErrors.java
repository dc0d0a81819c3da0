package dev.handled.handles.upstream;

import com.azure.core.exception.HttpResponseException;
import com.azure.core.http.HttpResponse;
import dev.handled.Handle;
import dev.handled.property.Problem;
import java.util.Map;
import java.util.Optional;

/** The Azure SDK. If no response arrives, the SDK throws the underlying HTTP client's exception. */
final class AzureErrors {

    private AzureErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(HttpResponseException.class, error -> {
            HttpResponse response = error.getResponse();
            if (response == null) {
                return null;
            }
            if (response.getStatusCode() < 300) {
                return UpstreamRule.noReply(error);
            }
            UpstreamHeaders headers = UpstreamHeaders.of(response.getHeaders().stream()
                    .map(header -> Map.entry(header.getName(), header.getValuesList()))
                    .toList());
            // Reading the body could block; the message quotes it.
            return rule.of(UpstreamResponse.sdk(
                    response.getStatusCode(),
                    headers,
                    String.valueOf(error.getMessage()),
                    headers.all("x-ms-error-code").findFirst(),
                    Optional.empty()));
        });
    }
}
