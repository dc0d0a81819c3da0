package dev.handled.internal.model;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.json.JsonParseException;
import org.springframework.boot.json.JsonParser;
import org.springframework.boot.json.JsonParserFactory;

/** Has the paths of the JSON fields that a service's customizers have added. They describe that service, so a caller does not pass them on. */
public record LocalFieldsHeader(Set<String> paths) {

    public static final String NAME = "Problem-Local-Fields";

    public static final LocalFieldsHeader NONE = new LocalFieldsHeader(Set.of());

    private static final JsonParser PARSER = JsonParserFactory.getJsonParser();

    public static LocalFieldsHeader naming(Collection<String> fields) {
        return of(fields.stream().map(JsonField::pathOf));
    }

    public static LocalFieldsHeader parse(Stream<String> values) {
        return of(values.flatMap(value -> Stream.of(value.split(","))).map(String::strip));
    }

    private static LocalFieldsHeader of(Stream<String> paths) {
        return new LocalFieldsHeader(
                paths.filter(path -> !path.isEmpty()).collect(Collectors.toCollection(TreeSet::new)));
    }

    public String value() {
        return String.join(", ", paths);
    }

    /** Returns the header for a body that was made from this one's, by a format that may move or omit fields. */
    public LocalFieldsHeader reshaped(String body, String newBody, FieldReads reads) {
        if (paths.isEmpty()) {
            return this;
        }
        try {
            return of(new FieldTracer(
                            paths, JsonField.root(PARSER.parseMap(body)), JsonField.root(PARSER.parseMap(newBody)))
                    .pathsInTheTarget(reads));
        } catch (JsonParseException noObject) { // a caller reads no field from it
            return NONE;
        }
    }

    /** Returns the body without these fields, and without objects that hold nothing else. No value that stays is changed. */
    public Map<String, @Nullable Object> removeFrom(Map<String, Object> body) {
        Map<String, @Nullable Object> kept = new LinkedHashMap<>();
        JsonField.root(body).children().stream()
                .filter(field -> !covers(field))
                .forEach(field -> kept.put(field.name(), field.value()));
        return kept;
    }

    private boolean covers(JsonField field) {
        List<JsonField> children = field.children();
        return paths.contains(field.path())
                || (!children.isEmpty() && children.stream().allMatch(this::covers));
    }
}
