package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.ExceptionOrigins;
import dev.handled.internal.exception.StackFrames;
import dev.handled.internal.model.FailedRequest;
import dev.handled.internal.model.FailedRequestHolder;
import dev.handled.property.Problem;
import java.nio.ByteBuffer;
import org.springframework.core.codec.DecodingException;
import org.springframework.core.io.buffer.DataBufferLimitException;
import org.springframework.http.HttpRequest;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.web.reactive.function.client.WebClientRequestException;
import org.springframework.web.reactive.function.client.WebClientResponseException;
import org.springframework.web.server.ResponseStatusException;

/** WebClient and the HTTP interfaces on top of it. */
final class WebClientErrors {

    private WebClientErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(RuntimeException.class, error -> {
            if (error instanceof WebClientResponseException response) {
                // If the body is cut off, the exception still has the response's 2xx status.
                Problem problem = response.getStatusCode().is2xxSuccessful()
                        ? UpstreamRule.noReply(error)
                        : rule.of(UpstreamResponse.http(
                                response.getStatusCode().value(),
                                UpstreamHeaders.of(response.getHeaders().headerSet()),
                                ByteBuffer.wrap(response.getResponseBodyAsByteArray())));
                HttpRequest request = response.getRequest();
                return request != null
                        ? UpstreamRule.withMethod(problem, request.getMethod().name())
                        : problem;
            }
            if (error instanceof WebClientRequestException unanswered) {
                return failedInTheClientsBody(error)
                        ? null
                        : UpstreamRule.withMethod(
                                UpstreamRule.noReply(error),
                                unanswered.getMethod().name());
            }
            return ((error instanceof DecodingException || error instanceof DataBufferLimitException)
                                    && ExceptionOrigins.isWebClientResponse(error))
                            || (error instanceof InvalidMediaTypeException
                                    && StackFrames.include(
                                            error,
                                            "org.springframework.web.reactive.function.client.DefaultClientResponse"))
                    ? UpstreamRule.noReply(error)
                    : null;
        });
    }

    /** A request's body that is passed on as a publisher is decoded and validated only while it is sent. */
    private static boolean failedInTheClientsBody(Throwable error) {
        FailedRequest request = FailedRequestHolder.request();
        return CauseChain.any(
                error,
                cause -> (cause instanceof ResponseStatusException rejected
                                && rejected.getStatusCode().is4xxClientError())
                        || (request != null && request.isAboutItsBody(cause)));
    }
}
