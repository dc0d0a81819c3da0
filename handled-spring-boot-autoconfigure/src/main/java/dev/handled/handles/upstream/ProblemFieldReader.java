package dev.handled.handles.upstream;

import java.util.HashMap;
import java.util.Map;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

/** Reads the {@code code}, {@code detail} and {@code retryable} of an upstream's problem body. */
final class ProblemFieldReader {

    private static final JsonFactory JSON = new JsonFactory();

    private ProblemFieldReader() {}

    /** The body may be truncated or malformed, in which case the fields before that point are returned. */
    static Map<String, String> in(String body) {
        Map<String, String> fields = new HashMap<>();
        try (JsonParser parser =
                JSON.createParser(ObjectReadContext.empty(), body.startsWith("\uFEFF") ? body.substring(1) : body)) {
            if (parser.nextToken() == JsonToken.START_OBJECT) {
                for (String name = parser.nextName(); name != null; name = parser.nextName()) {
                    JsonToken value = parser.nextToken();
                    boolean wanted = switch (name) {
                        case "code", "detail" -> value == JsonToken.VALUE_STRING || value == JsonToken.VALUE_NUMBER_INT;
                        case "retryable" -> value == JsonToken.VALUE_TRUE || value == JsonToken.VALUE_FALSE;
                        default -> false;
                    };
                    if (wanted) {
                        fields.put(name, parser.getString());
                    }
                    parser.skipChildren();
                }
            }
            return fields;
        } catch (JacksonException broken) {
            return fields;
        }
    }
}
