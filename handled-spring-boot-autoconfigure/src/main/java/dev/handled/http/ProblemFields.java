package dev.handled.http;

import dev.handled.internal.text.JsonObject;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The members of one problem, in order: as values for a format, and as JSON. */
final class ProblemFields {

    private record Member(String name, @Nullable Object value) {}

    private final List<Member> members = new ArrayList<>();
    private final JsonObject json = new JsonObject();

    /** Adds a value that needs no mapper. Null adds nothing. */
    ProblemFields add(String name, @Nullable Object value) {
        if (value instanceof String text) {
            members.add(new Member(name, text));
            json.text(name, text);
        } else if (value != null) {
            addWritten(name, value, JsonObject.plain(value));
        }
        return this;
    }

    void addWritten(String name, @Nullable Object value, String written) {
        members.add(new Member(name, value));
        json.raw(name, written);
    }

    @SuppressWarnings("NullAway") // an extension may be null
    Map<String, Object> values() {
        Map<String, Object> values = new LinkedHashMap<>();
        members.forEach(member -> values.put(member.name(), member.value()));
        return values;
    }

    byte[] toJson() {
        return json.close().getBytes(StandardCharsets.UTF_8);
    }
}
