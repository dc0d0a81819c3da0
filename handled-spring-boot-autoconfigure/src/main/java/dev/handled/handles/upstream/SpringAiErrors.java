package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.property.Problem;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.ai.retry.NonTransientAiException;
import org.springframework.ai.retry.TransientAiException;

/**
 * The models that Spring AI calls through a RestClient. Its error handler keeps only the status and the body, in the
 * message, and calls a 429 non-transient.
 */
final class SpringAiErrors {

    private static final Pattern STATUS = Pattern.compile("(?:HTTP )?([45]\\d\\d) - ");

    private SpringAiErrors() {}

    static Handle<Problem> handle(UpstreamRule rule) {
        return Handle.on(RuntimeException.class, error -> {
            if (!(error instanceof TransientAiException || error instanceof NonTransientAiException)) {
                return null;
            }
            Matcher status = STATUS.matcher(String.valueOf(error.getMessage()));
            return status.lookingAt()
                    ? rule.of(UpstreamResponse.bare(
                            Integer.parseInt(status.group(1)), UpstreamHeaders.of(null), error.getMessage()))
                    : null;
        });
    }
}
