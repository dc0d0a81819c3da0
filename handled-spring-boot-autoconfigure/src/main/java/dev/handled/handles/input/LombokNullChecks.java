package dev.handled.handles.input;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the exception of Lombok's {@code @NonNull}, which names the field only in its message. */
final class LombokNullChecks {

    private static final Pattern MESSAGE = Pattern.compile("([\\w$]+) is marked non-null but is null");

    private LombokNullChecks() {}

    static @Nullable String fieldIn(@Nullable Throwable cause) {
        Matcher check = MESSAGE.matcher(
                cause instanceof NullPointerException || cause instanceof IllegalArgumentException
                        ? String.valueOf(cause.getMessage())
                        : "");
        return check.matches() ? check.group(1) : null;
    }
}
