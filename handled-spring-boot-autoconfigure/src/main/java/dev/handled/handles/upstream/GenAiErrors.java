package dev.handled.handles.upstream;

import com.google.genai.errors.ApiException;
import com.google.genai.errors.GenAiIOException;
import dev.handled.Handle;
import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.text.TimeParser;
import dev.handled.property.Problem;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Google's Gen AI SDK. Its exception has no headers, but the message contains the response's details, including the
 * retry delay.
 */
final class GenAiErrors {

    private static final Pattern DELAY = Pattern.compile("\"retryDelay\"\\s*:\\s*\"([\\d.]{1,20}s)\"");

    private GenAiErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(RuntimeException.class, error -> {
            if (error instanceof ApiException response) {
                String text = String.valueOf(response.message());
                Matcher delay = DELAY.matcher(text);
                return rule.of(
                        UpstreamResponse.sdk(
                                response.code(),
                                UpstreamHeaders.of(null),
                                text,
                                Optional.ofNullable(response.status()),
                                Optional.empty()),
                        delay.find()
                                ? TimeParser.reset(delay.group(1), rule.clock().instant())
                                : Optional.empty());
            }
            return error instanceof GenAiIOException && CauseChain.any(error, IOException.class::isInstance)
                    ? UpstreamRule.noReply(error)
                    : null;
        });
    }
}
