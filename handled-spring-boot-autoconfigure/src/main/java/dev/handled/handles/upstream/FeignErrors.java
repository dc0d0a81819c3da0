package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.internal.text.TimeParser;
import dev.handled.property.Problem;
import feign.FeignException;
import feign.RetryableException;
import feign.codec.EncodeException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Optional;

/** Feign, with its default error decoder or one that throws Feign's own types. */
final class FeignErrors {

    private FeignErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(FeignException.class, error -> {
            if (error instanceof EncodeException) {
                return null;
            }
            Problem problem = problem(error, rule);
            return error.hasRequest()
                    ? UpstreamRule.withMethod(
                            problem, error.request().httpMethod().name())
                    : problem;
        });
    }

    private static Problem problem(FeignException error, UpstreamRule rule) {
        if (error.status() < 300) {
            return UpstreamRule.noReply(error); // -1 for I/O, or the 200 of a body that could not be read
        }
        // A RetryableException keeps the headers and the body on its cause.
        FeignException whole = error.getCause() instanceof FeignException cause ? cause : error;
        UpstreamResponse response = UpstreamResponse.http(
                error.status(),
                UpstreamHeaders.of(whole.responseHeaders().entrySet()),
                whole.responseBody().orElseGet(() -> ByteBuffer.allocate(0)));
        Long epochMillis = error instanceof RetryableException retryable
                        && response.headers().all("retry-after").findAny().isEmpty()
                ? retryable.retryAfter()
                : null;
        return rule.of(
                response,
                WaitHeaders.of(response.headers(), rule.clock())
                        .or(() -> Optional.ofNullable(epochMillis)
                                .map(then -> TimeParser.between(rule.clock().instant(), Instant.ofEpochMilli(then)))));
    }
}
