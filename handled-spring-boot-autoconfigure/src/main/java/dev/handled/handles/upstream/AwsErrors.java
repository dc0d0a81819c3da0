package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.internal.Causes;
import dev.handled.internal.Frames;
import dev.handled.internal.Network;
import dev.handled.property.Problem;
import dev.handled.property.UpstreamError;
import java.io.IOException;
import java.util.Optional;
import software.amazon.awssdk.awscore.exception.AwsErrorDetails;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.core.exception.SdkException;

/** The AWS SDK 2. */
final class AwsErrors {

    private AwsErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {

        return Handle.on(Exception.class, error -> {
            if (error instanceof AwsServiceException service) {
                return rule.of(reply(service));
            }
            // The rest, such as missing credentials, are faults of our own. A download that is cut is a bare
            // IOException.
            boolean theirs = error instanceof SdkException
                    ? Causes.any(error, IOException.class::isInstance)
                            || Network.timedOut(error)
                            || Network.queueIsFull(error)
                    : error instanceof IOException && Frames.madeBy(error, "software.amazon.awssdk.");
            return theirs ? UpstreamRule.noReply(error) : null;
        });
    }

    private static Reply reply(AwsServiceException error) {
        Optional<AwsErrorDetails> details = Optional.ofNullable(error.awsErrorDetails());
        ReplyHeaders headers = ReplyHeaders.of(details.map(AwsErrorDetails::sdkHttpResponse)
                .map(response -> response.headers().entrySet())
                .orElse(null));
        UpstreamError said = new UpstreamError(
                error.statusCode(),
                details.map(AwsErrorDetails::errorCode),
                details.map(AwsErrorDetails::errorMessage));
        // Throttling often has status 400 or 503.
        return new Reply(error.isThrottlingException() ? 429 : error.statusCode(), headers, "", said);
    }
}
