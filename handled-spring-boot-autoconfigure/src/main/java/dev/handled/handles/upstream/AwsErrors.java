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
    private static final Pattern TURNED_AWAY =
            Pattern.compile("(?i)Status Code: (4\\d\\d|503)|Connection refused|Connect timed out");

    private AwsErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {

        return Handle.on(Exception.class, error -> {
            if (error instanceof AwsServiceException service) {
                UpstreamResponse reply = reply(service);
                boolean turnedAway = reply.status() == 429 || reply.status() == 503;
                return turnedAway && mayHaveRunEarlier(error)
                        ? UpstreamRule.cutOff().with(reply.said())
                        : rule.of(reply);
            }
            // The rest, such as missing credentials, are faults of our own. A download that is cut is a bare
            // IOException.
            boolean theirs = error instanceof SdkException
                    ? CauseChain.any(error, IOException.class::isInstance)
                            || NetworkFailures.timedOut(error)
                            || NetworkFailures.queueIsFull(error)
                    : error instanceof IOException && StackFrames.madeBy(error, "software.amazon.awssdk.");
            if (!theirs) {
                return null;
            }
            boolean unsent = NetworkFailures.neverConnected(error) || NetworkFailures.queueIsFull(error);
            return unsent && mayHaveRunEarlier(error) ? UpstreamRule.cutOff() : UpstreamRule.noReply(error);
        });
    }

    /** The SDK keeps only the messages of its own earlier attempts. One that failed as the last did is as harmless. */
    private static boolean mayHaveRunEarlier(Exception last) {
        return Arrays.stream(last.getSuppressed())
                .map(earlier -> EARLIER_ATTEMPT.matcher(String.valueOf(earlier.getMessage())))
                .filter(Matcher::matches)
                .map(attempt -> attempt.group(1))
                .anyMatch(text -> !String.valueOf(last.getMessage()).startsWith(text)
                        && !TURNED_AWAY.matcher(text).find());
    }

    private static UpstreamResponse reply(AwsServiceException error) {
        Optional<AwsErrorDetails> details = Optional.ofNullable(error.awsErrorDetails());
        UpstreamHeaders headers = UpstreamHeaders.of(details.map(AwsErrorDetails::sdkHttpResponse)
                .map(response -> response.headers().entrySet())
                .orElse(null));
        UpstreamError said = new UpstreamError(
                error.statusCode(),
                details.map(AwsErrorDetails::errorCode),
                details.map(AwsErrorDetails::errorMessage));
        // Throttling often has status 400 or 503.
        return new UpstreamResponse(error.isThrottlingException() ? 429 : error.statusCode(), headers, "", said);
    }
}
