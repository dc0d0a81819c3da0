package dev.handled.internal.catalog;

import dev.handled.internal.exception.CauseChain;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Marks a declaration that sends the exception's own message. */
enum ExposedMessage {
    OWN;

    /** Returns null where there is no message, or where it is a cause's, which the application has not written for clients. */
    static @Nullable String of(Object error) {
        if (!(error instanceof Throwable exception)) {
            return null;
        }
        try {
            String message = exception.getMessage();
            Throwable cause = exception.getCause();
            return !StringUtils.hasText(message)
                            || (cause != null
                                    && CauseChain.any(
                                            cause,
                                            each -> message.equals(each.getMessage())
                                                    || message.contains(each.toString())))
                    ? null
                    : message;
        } catch (RuntimeException broken) {
            return null;
        }
    }
}
