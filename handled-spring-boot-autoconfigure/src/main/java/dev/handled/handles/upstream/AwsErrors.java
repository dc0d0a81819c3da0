package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.NetworkFailures;
import dev.handled.internal.exception.StackFrames;
import dev.handled.property.Problem;
import dev.handled.property.UpstreamError;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import software.amazon.awssdk.awscore.exception.AwsErrorDetails;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.core.exception.SdkException;

/** The AWS SDK 2. */
final class AwsErrors {

    private static final Pattern EARLIER_ATTEMPT = Pattern.compile("(?s)Request attempt \\d+ failure: (.*)");
    private static final Pattern REJECTED =
            Pattern.compile("(?i)Status Code: (4\\d\\d|503)|Connection refused|Connect timed out");

    private AwsErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {

        return Handle.on(Exception.class, error -> {
            if (error instanceof AwsServiceException service) {
                UpstreamResponse upstream = responseOf(service);
                boolean rejected = upstream.status() == 429 || upstream.status() == 503;
                return rejected && mayHaveRunEarlier(error)
                        ? UpstreamRule.cutOff().with(upstream.said())
                        : rule.of(upstream);
            }
            // Other failures, such as missing credentials, are this service's fault. An interrupted download is a plain
            // IOException.
            boolean upstreamFailure = error instanceof SdkException
                    ? CauseChain.any(error, IOException.class::isInstance)
                            || NetworkFailures.timedOut(error)
                            || NetworkFailures.queueIsFull(error)
                    : error instanceof IOException && StackFrames.madeBy(error, "software.amazon.awssdk.");
            if (!upstreamFailure) {
                return null;
            }
            boolean unsent = NetworkFailures.neverConnected(error) || NetworkFailures.queueIsFull(error);
            return unsent && mayHaveRunEarlier(error) ? UpstreamRule.cutOff() : UpstreamRule.noReply(error);
        });
    }

    /**
     * Whether one of the SDK's earlier attempts may have taken effect. The SDK keeps only their messages. An attempt
     * that failed in the same way as the last one is equally harmless.
     */
    private static boolean mayHaveRunEarlier(Exception last) {
        return Arrays.stream(last.getSuppressed())
                .map(earlier -> EARLIER_ATTEMPT.matcher(String.valueOf(earlier.getMessage())))
                .filter(Matcher::matches)
                .map(attempt -> attempt.group(1))
                .anyMatch(text -> !String.valueOf(last.getMessage()).startsWith(text)
                        && !REJECTED.matcher(text).find());
    }

    private static UpstreamResponse responseOf(AwsServiceException error) {
        Optional<AwsErrorDetails> details = Optional.ofNullable(error.awsErrorDetails());
        UpstreamHeaders headers = UpstreamHeaders.of(details.map(AwsErrorDetails::sdkHttpResponse)
                .map(response -> response.headers().entrySet())
                .orElse(null));
        UpstreamError upstreamError = new UpstreamError(
                error.statusCode(),
                details.map(AwsErrorDetails::errorCode),
                details.map(AwsErrorDetails::errorMessage));
        // Throttling often has status 400 or 503.
        return new UpstreamResponse(
                error.isThrottlingException() ? 429 : error.statusCode(), headers, "", upstreamError);
    }
}
