package dev.handled.internal.text;

import java.net.URI;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.Arrays;
import java.util.Collection;
import java.util.Currency;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSourceResolvable;
import org.springframework.util.ObjectUtils;

/** Finds and fills the {@code {name}} placeholders in a message. Any other brace is plain text. */
public final class MessagePlaceholders {

    /** Stands for a value that is absent, or must not be shown. */
    public static final String UNKNOWN = "?";

    private static final Pattern NAME = Pattern.compile("\\{([\\p{L}_][\\p{L}\\p{N}_]*+)}");
    /** Also matches an index, with or without the style of a {@code MessageFormat}, as in <code>{0,number,#}</code>. */
    private static final Pattern NAME_OR_INDEX = Pattern.compile(NAME.pattern() + "|\\{(\\d++)(?:,[^{}]*+)?}");

    private static final Set<Class<?>> PLAIN =
            Set.of(Boolean.class, Character.class, UUID.class, URI.class, Currency.class, Locale.class);
    private static final int LONGEST_VALUE = 500;
    private static final int DEEPEST_VALUE = 5;

    private MessagePlaceholders() {}

    public static List<String> in(String text) {
        return NAME.matcher(text).results().map(found -> found.group(1)).toList();
    }

    public static List<String> namesAndIndexesIn(String text) {
        return NAME_OR_INDEX
                .matcher(text)
                .results()
                .map(found -> found.group(found.group(1) != null ? 1 : 2))
                .toList();
    }

    /**
     * Fills the placeholders in one pass, so that values are never expanded. A placeholder that is not in the map stays
     * unchanged.
     */
    public static String fill(String text, Map<String, ? extends @Nullable Object> values) {
        return NAME.matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(
                        values.containsKey(found.group(1)) ? shown(values.get(found.group(1))) : found.group()));
    }

    /** Like {@link #fill}, but also fills indexes, and asks the function what to put for a placeholder with no value. */
    public static String fillFrom(
            String text, Map<String, ? extends @Nullable Object> values, UnaryOperator<String> unfilled) {
        return NAME_OR_INDEX.matcher(text).replaceAll(found -> {
            String name = found.group(1) != null ? found.group(1) : found.group(2);
            return Matcher.quoteReplacement(
                    values.containsKey(name) ? shown(values.get(name)) : unfilled.apply(found.group()));
        });
    }

    public static boolean areIn(String text) {
        return NAME_OR_INDEX.matcher(text).find();
    }

    /** Returns a safe argument for a {@code MessageFormat}, which formats numbers and dates itself. */
    public static Object toArgument(@Nullable Object value) {
        return value instanceof Number || value instanceof Date || value instanceof MessageSourceResolvable
                ? value
                : shown(value);
    }

    private static String shown(@Nullable Object value) {
        try {
            return TextSanitizer.cut(text(value, 0), LONGEST_VALUE);
        } catch (RuntimeException | StackOverflowError unprintable) {
            return UNKNOWN;
        }
    }

    @SuppressWarnings("JavaUtilDate") // an application's value may be a Date
    private static String text(@Nullable Object value, int depth) {
        if (value == null || value instanceof Throwable || depth > DEEPEST_VALUE) {
            return UNKNOWN;
        }
        if (value instanceof Optional
                || value instanceof OptionalInt
                || value instanceof OptionalLong
                || value instanceof OptionalDouble) {
            return text(present(value), depth + 1);
        }
        if (value instanceof Date time) {
            return Instant.ofEpochMilli(time.getTime()).toString();
        }
        Collection<?> elements = value instanceof Collection<?> many
                ? many
                : ObjectUtils.isArray(value) ? Arrays.asList(ObjectUtils.toObjectArray(value)) : null;
        return elements != null
                ? elements.stream()
                        .limit(LONGEST_VALUE)
                        .map(element -> text(element, depth + 1))
                        .collect(Collectors.joining(", "))
                : isPlain(value) ? value.toString() : text(WrapperRecords.inside(value), depth + 1);
    }

    /** Whether {@code toString()} is safe to show. For any other type it may reveal data that the JSON omits. */
    private static boolean isPlain(Object value) {
        return value instanceof CharSequence
                || value instanceof Number
                || value instanceof Enum
                || value instanceof TemporalAccessor
                || value instanceof TemporalAmount
                || PLAIN.contains(value.getClass())
                || value instanceof ZoneId;
    }

    /** Returns what any kind of optional holds, and another value as it is. */
    public static @Nullable Object present(@Nullable Object value) {
        if (value instanceof OptionalInt number) {
            return number.isPresent() ? number.getAsInt() : null;
        }
        if (value instanceof OptionalLong number) {
            return number.isPresent() ? number.getAsLong() : null;
        }
        if (value instanceof OptionalDouble number) {
            return number.isPresent() ? number.getAsDouble() : null;
        }
        return ObjectUtils.unwrapOptional(value);
    }
}
