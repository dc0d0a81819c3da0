package dev.handled.catalog.docs;

import dev.handled.internal.model.StandardFields;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The fields of a made-up problem. It notes whether a format asks for one that a real problem may have, such as a customizer's. */
final class ExampleFields extends LinkedHashMap<String, Object> {

    private static final long serialVersionUID = 1L;

    private boolean incomplete;

    ExampleFields(Map<String, Object> example) {
        super(example);
    }

    @Override
    public @Nullable Object get(Object name) {
        incomplete |= !containsKey(name) && (name.equals("traceId") || !StandardFields.NAMES.contains(name));
        return super.get(name);
    }

    /** Removes the nulls from the format's parsed body if it has asked for such a field, since a real response may have a value there. */
    @Nullable
    Object withoutGuesses(@Nullable Object body) {
        if (incomplete && body instanceof Map<?, ?> fields) {
            fields.values().removeIf(Objects::isNull);
            fields.values().forEach(this::withoutGuesses);
        } else if (incomplete && body instanceof List<?> elements) {
            elements.forEach(this::withoutGuesses);
        }
        return body;
    }
}
