package dev.handled.http;

import dev.handled.internal.text.JsonObject;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The JSON fields of one problem body, in order. They are kept both as values, for a {@link ProblemFormat}, and as
 * serialized JSON.
 */
final class ProblemFields {

    private record Field(String name, @Nullable Object value) {}

    private final List<Field> fields = new ArrayList<>();
    private final JsonObject json = new JsonObject();

    /** The names of the fields that came from customizers. */
    final List<String> customized = new ArrayList<>();

    /** Adds a value that needs no mapper. Null adds nothing. */
    ProblemFields add(String name, @Nullable Object value) {
        if (value instanceof String text) {
            fields.add(new Field(name, text));
            json.text(name, text);
        } else if (value != null) {
            addWritten(name, value, JsonObject.plain(value));
        }
        return this;
    }

    void addWritten(String name, @Nullable Object value, String written) {
        fields.add(new Field(name, value));
        json.raw(name, written);
    }

    @SuppressWarnings("NullAway") // an extension may be null
    Map<String, Object> values() {
        Map<String, Object> values = new LinkedHashMap<>();
        fields.forEach(field -> values.put(field.name(), field.value()));
        return values;
    }

    byte[] toJson() {
        return json.close().getBytes(StandardCharsets.UTF_8);
    }
}
