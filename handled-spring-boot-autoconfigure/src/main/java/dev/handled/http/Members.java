package dev.handled.http;

import dev.handled.internal.JsonObject;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The members of one problem, in order: as values for a format, and as JSON. */
final class Members {

    private final Map<String, Object> values = new LinkedHashMap<>();
    private final JsonObject json = new JsonObject();

    /** Adds a value that needs no mapper. Null adds nothing. */
    Members add(String name, @Nullable Object value) {
        if (value instanceof String text) {
            values.put(name, text);
            json.text(name, text);
        } else if (value != null) {
            addWritten(name, value, JsonObject.plain(value));
        }
        return this;
    }

    @SuppressWarnings("NullAway") // an extension may be null
    void addWritten(String name, @Nullable Object value, String written) {
        values.put(name, value);
        json.raw(name, written);
    }

    Map<String, Object> values() {
        return values;
    }

    byte[] toJson() {
        return json.close().getBytes(StandardCharsets.UTF_8);
    }
}
