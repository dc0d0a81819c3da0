package dev.handled.internal;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/** The {@code {name}} in a text. Any other brace is plain text. */
public final class Placeholders {

    /** Stands for a value that is absent, or must not be shown. */
    public static final String UNKNOWN = "?";

    private static final Pattern NAME = Pattern.compile("\\{([\\p{L}_][\\p{L}\\p{N}_]*+)}");
    private static final int LONGEST_VALUE = 500;
    private static final int DEEPEST_VALUE = 5;

    private Placeholders() {}

    public static List<String> in(String text) {
        return NAME.matcher(text).results().map(found -> found.group(1)).toList();
    }

    /** Fills in one pass, so that no value is scanned. A name that is no key of the map stays as it is. */
    public static String fill(String text, Map<String, ? extends @Nullable Object> values) {
        return NAME.matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(
                        values.containsKey(found.group(1)) ? shown(values.get(found.group(1))) : found.group()));
    }

    private static String shown(@Nullable Object value) {
        try {
            return Texts.cut(text(value, 0), LONGEST_VALUE);
        } catch (RuntimeException | StackOverflowError unprintable) {
            return UNKNOWN;
        }
    }

    private static String text(@Nullable Object value, int depth) {
        if (value == null || value instanceof Throwable || depth > DEEPEST_VALUE) {
            return UNKNOWN;
        }
        if (value instanceof Optional<?> optional) {
            return text(optional.orElse(null), depth + 1);
        }
        if (value instanceof Map<?, ?> map) {
            return text(map.entrySet(), depth + 1);
        }
        if (value instanceof Map.Entry<?, ?> entry) {
            return text(entry.getKey(), depth + 1) + ": " + text(entry.getValue(), depth + 1);
        }
        Collection<?> elements = value instanceof Collection<?> many
                ? many
                : ObjectUtils.isArray(value) ? Arrays.asList(ObjectUtils.toObjectArray(value)) : null;
        return elements != null
                ? elements.stream()
                        .limit(LONGEST_VALUE)
                        .map(element -> text(element, depth + 1))
                        .collect(Collectors.joining(", "))
                : holdsAnException(value) ? UNKNOWN : value.toString();
    }

    /** The text of a record or data class shows all its fields. */
    private static boolean holdsAnException(Object value) {
        return !value.getClass().getName().startsWith("java.")
                && Arrays.stream(value.getClass().getDeclaredFields())
                        .anyMatch(field -> Throwable.class.isAssignableFrom(field.getType()));
    }
}
