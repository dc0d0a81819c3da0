package dev.handled.internal.model;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A value in a parsed JSON object.
 *
 * @param path the URL-encoded names and indexes that lead to it, with slashes between them
 * @param name empty for an item of a list
 * @param siblings the values of the object that it is in. In {@code {"key":"host","value":"a"}}, one of them is its real name.
 */
record JsonField(String path, String name, @Nullable Object value, Collection<?> siblings) {

    static JsonField root(Map<String, ?> object) {
        return new JsonField("", "", object, List.of());
    }

    static String pathOf(String name) {
        return URLEncoder.encode(name, StandardCharsets.UTF_8);
    }

    boolean isContainer() {
        return value instanceof Map<?, ?> || value instanceof List<?>;
    }

    List<JsonField> children() {
        String prefix = path.isEmpty() ? "" : path + "/";
        if (value instanceof Map<?, ?> object) {
            return object.entrySet().stream()
                    .map(entry -> {
                        String key = String.valueOf(entry.getKey());
                        return new JsonField(prefix + pathOf(key), key, entry.getValue(), object.values());
                    })
                    .toList();
        }
        return value instanceof List<?> items
                ? IntStream.range(0, items.size())
                        .mapToObj(index -> new JsonField(prefix + index, "", items.get(index), List.of()))
                        .toList()
                : List.of();
    }

    Stream<JsonField> descendants() {
        return children().stream().flatMap(child -> Stream.concat(Stream.of(child), child.descendants()));
    }

    /** Whether the names are equal in some naming convention. */
    boolean isNamedLike(JsonField other) {
        return !name.isEmpty()
                && !other.name.isEmpty()
                && (simplified(name).equals(simplified(other.name))
                        || siblings.contains(other.name)
                        || other.siblings.contains(name));
    }

    /** Whether this has the other's name and value. An object that was turned into text has no fixed form, so any text counts. */
    boolean isCopyOf(JsonField other) {
        boolean objectAsText = other.isContainer() && value instanceof String && !other.name.equals(value);
        return isNamedLike(other) && (hasValueOf(other) || objectAsText);
    }

    /** Whether the values are equal, or one is the other as text. */
    boolean hasValueOf(JsonField other) {
        return Objects.equals(value, other.value)
                || (!isContainer()
                        && !other.isContainer()
                        && String.valueOf(value).equals(String.valueOf(other.value)));
    }

    private static String simplified(String name) {
        return name.replace("_", "").replace("-", "").toLowerCase(Locale.ROOT);
    }
}
