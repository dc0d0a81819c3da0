package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.internal.exception.StackFrames;
import dev.handled.property.Problem;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.web.client.ResourceAccessException;
import org.springframework.web.client.RestClientException;
import org.springframework.web.client.RestClientResponseException;
import org.springframework.web.client.UnknownContentTypeException;

/** RestClient, RestTemplate and the HTTP interfaces on top of them. */
final class RestClientErrors {

    private RestClientErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(RuntimeException.class, error -> {
            if (!(error instanceof RestClientException)) {
                return error instanceof IllegalArgumentException && isFromResponse(error)
                        ? UpstreamRule.cutOff()
                        : null;
            }
            if (error instanceof RestClientResponseException response) {
                HttpHeaders headers = response.getResponseHeaders();
                return rule.of(UpstreamResponse.http(
                        response.getStatusCode().value(),
                        UpstreamHeaders.of(headers != null ? headers.headerSet() : null),
                        ByteBuffer.wrap(response.getResponseBodyAsByteArray())));
            }
            // Other failures, such as a request body that cannot be written, are this service's fault.
            boolean upstreamFailure = error instanceof ResourceAccessException
                    || error instanceof UnknownContentTypeException
                    || error.getCause() instanceof HttpMessageNotReadableException
                    || error.getCause() instanceof IOException;
            return upstreamFailure ? UpstreamRule.noReply(error) : null;
        });
    }

    /**
     * Whether the response had an invalid status or content type. An invalid content type on the request throws the
     * same exception, but while the request is written.
     */
    private static boolean isFromResponse(Throwable error) {
        if (!(error instanceof InvalidMediaTypeException)) {
            return StackFrames.include(error, "org.springframework.http.client.SimpleClientHttpResponse");
        }
        return StackFrames.of(error)
                .filter(frame -> frame.getClassName().startsWith("org.springframework.web.client."))
                .findFirst()
                .filter(frame -> frame.getMethodName()
                        .matches("getContentType|getCharset|readWithMessageConverters|extractData"))
                .isPresent();
    }
}
