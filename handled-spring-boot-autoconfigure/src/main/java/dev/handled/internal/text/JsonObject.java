package dev.handled.internal.text;

import java.net.URI;
import java.time.Instant;
import java.util.Collection;
import java.util.Date;
import java.util.HexFormat;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes one JSON object. A field whose value is null is omitted. */
public final class JsonObject {

    private final StringBuilder out = new StringBuilder(192).append('{');

    public JsonObject text(String name, @Nullable String value) {
        if (value != null) {
            quote(value, name(name));
        }
        return this;
    }

    public JsonObject raw(String name, @Nullable String json) {
        if (json != null) {
            name(name).append(json);
        }
        return this;
    }

    public String close() {
        return out + "}";
    }

    /** Writes the values that need no mapper, for an application without Jackson. */
    @SuppressWarnings("JavaUtilDate") // Boot's timestamp is a Date
    public static String plain(@Nullable Object value) {
        if (value == null
                || value instanceof Boolean
                || (value instanceof Number number && Double.isFinite(number.doubleValue()))) {
            return String.valueOf(value);
        }
        if (value instanceof CharSequence || value instanceof Enum || value instanceof UUID || value instanceof URI) {
            return quote(value.toString(), new StringBuilder()).toString();
        }
        if (value instanceof Date timestamp) {
            return plain(Instant.ofEpochMilli(timestamp.getTime()).toString());
        }
        if (value instanceof Collection<?> elements) {
            return elements.stream().map(JsonObject::plain).collect(Collectors.joining(",", "[", "]"));
        }
        if (value instanceof Map<?, ?> fields) {
            JsonObject json = new JsonObject();
            fields.forEach((name, field) -> json.raw(String.valueOf(name), plain(field)));
            return json.close();
        }
        throw new IllegalArgumentException(
                "Writing a " + value.getClass().getName() + " needs a Jackson 3 JsonMapper bean");
    }

    private StringBuilder name(String name) {
        if (out.length() > 1) {
            out.append(',');
        }
        return quote(name, out).append(':');
    }

    private static StringBuilder quote(String text, StringBuilder out) {
        out.append('"');
        int copied = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' ' || c == '"' || c == '\\') {
                out.append(text, copied, i).append('\\');
                if (c < ' ') {
                    out.append('u').append(HexFormat.of().toHexDigits(c));
                } else {
                    out.append(c);
                }
                copied = i + 1;
            }
        }
        return (copied == 0 ? out.append(text) : out.append(text, copied, text.length())).append('"');
    }
}
