package dev.handled.internal.model;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Names the JSON fields that a service's customizers have added. They describe that service, so a caller does not pass them on. */
public record LocalFieldsHeader(Set<String> simplifiedNames) {

    public static final String NAME = "Problem-Local-Fields";

    public static final LocalFieldsHeader NONE = new LocalFieldsHeader(Set.of());

    /** Returns the header's value, which is empty if the body has none of these fields. An envelope may leave them out. */
    public static String valueFor(Collection<String> fields, byte[] body) {
        String text = simplified(new String(body, StandardCharsets.UTF_8));
        return fields.stream()
                .filter(field -> text.contains(simplified(field)))
                .map(LocalFieldsHeader::encode)
                .collect(Collectors.joining(", "));
    }

    public static LocalFieldsHeader parse(Stream<String> values) {
        return new LocalFieldsHeader(values.flatMap(value -> Stream.of(value.split(",")))
                .map(name -> simplified(name.strip()))
                .collect(Collectors.toSet()));
    }

    public boolean names(String field) {
        return simplifiedNames.contains(simplified(encode(field)));
    }

    /** An envelope may have another naming convention. */
    private static String simplified(String text) {
        return text.replace("_", "").replace("-", "").toLowerCase(Locale.ROOT);
    }

    private static String encode(String field) {
        return URLEncoder.encode(field, StandardCharsets.UTF_8);
    }
}
