package dev.handled.internal.model;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Names the JSON fields that a service's customizers have added. They describe that service, so a caller does not pass them on. */
public final class LocalFieldsHeader {

    public static final String NAME = "Problem-Local-Fields";

    private LocalFieldsHeader() {}

    /** Returns the header's value, which is empty if the body has none of these fields. An envelope may leave them out. */
    public static String valueFor(Collection<String> fields, byte[] body) {
        String text = simplified(new String(body, StandardCharsets.UTF_8));
        return fields.stream()
                .filter(field -> text.contains(simplified(field)))
                .map(LocalFieldsHeader::encode)
                .collect(Collectors.joining(", "));
    }

    /** Returns whether these values of the header name a field. */
    public static Predicate<String> namedIn(Stream<String> values) {
        Set<String> named = values.flatMap(value -> Stream.of(value.split(",")))
                .map(name -> simplified(name.strip()))
                .collect(Collectors.toSet());
        return field -> named.contains(simplified(encode(field)));
    }

    /** An envelope may have another naming convention. */
    private static String simplified(String text) {
        return text.replace("_", "").replace("-", "").toLowerCase(Locale.ROOT);
    }

    private static String encode(String field) {
        return URLEncoder.encode(field, StandardCharsets.UTF_8);
    }
}
