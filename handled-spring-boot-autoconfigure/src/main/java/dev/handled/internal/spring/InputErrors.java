package dev.handled.internal.spring;

import dev.handled.property.InputError;
import dev.handled.property.Violation;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Creates the {@link InputError} of a violation. */
public final class InputErrors {

    private static final Pattern SNAKE = Pattern.compile("_(.)");

    private InputErrors() {}

    /** For a violation of which no more is known, such as one that the application created. */
    public static InputError of(Violation violation, @Nullable Object rejectedValue) {
        return of(violation, fieldOf(violation), rejectedValue);
    }

    public static InputError of(Violation violation, String field, @Nullable Object rejectedValue) {
        String constraint = SNAKE.matcher(violation.code())
                .replaceAll(word -> Matcher.quoteReplacement(word.group(1).toUpperCase(Locale.ROOT)));
        return new InputError(violation, "", field, constraint, Map.of(), rejectedValue);
    }

    public static InputError with(InputError error, Map<String, Object> attributes) {
        return new InputError(
                error.violation(),
                error.objectName(),
                error.field(),
                error.constraint(),
                attributes,
                error.rejectedValue());
    }

    /** Turns the pointer {@code /items/0/quantity} into {@code items[0].quantity}. */
    public static String fieldOf(Violation violation) {
        if (violation.in() != Violation.In.BODY) {
            return violation.name();
        }
        StringBuilder path = new StringBuilder();
        for (String step : StringUtils.tokenizeToStringArray(violation.name(), "/", false, true)) {
            path.append(
                    step.matches("\\d+")
                            ? "[" + step + "]"
                            : (path.isEmpty() ? "" : ".")
                                    + step.replace("~1", "/").replace("~0", "~"));
        }
        return path.toString();
    }
}
