package dev.handled.internal.model;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Names the JSON fields that a service's customizers have added. They describe that service, so a caller does not pass them on. */
public record LocalFieldsHeader(Set<String> encodedNames) {

    public static final String NAME = "Problem-Local-Fields";

    public static final LocalFieldsHeader NONE = new LocalFieldsHeader(Set.of());

    public static String valueFor(Collection<String> fields) {
        return fields.stream().map(LocalFieldsHeader::encode).collect(Collectors.joining(", "));
    }

    public static LocalFieldsHeader parse(Stream<String> values) {
        return new LocalFieldsHeader(values.flatMap(value -> Stream.of(value.split(",")))
                .map(String::strip)
                .collect(Collectors.toSet()));
    }

    public boolean names(String field) {
        return encodedNames.contains(encode(field));
    }

    private static String encode(String field) {
        return URLEncoder.encode(field, StandardCharsets.UTF_8);
    }
}
