package dev.handled.internal.model;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tells a caller which JSON fields are the error's. The others describe the service, so they are not passed on. The standard body
 * names its customizers' fields. A format can rename those and add more, so its envelope names the error's instead.
 *
 * @param local the URL-encoded names in {@link #LOCAL}
 * @param own those in {@link #OWN}, or none if it was not sent
 */
public record FieldOriginHeaders(Set<String> local, Set<String> own) {

    public static final String LOCAL = "Problem-Local-Fields";

    public static final String OWN = "Problem-Own-Fields";

    public static final FieldOriginHeaders NONE = new FieldOriginHeaders(Set.of(), Set.of());

    /** An error can have a field for each row, and some proxies allow only 4 KiB for all headers. */
    private static final int OWN_LIMIT = 2000;

    public static String localValue(Collection<String> customized) {
        return customized.stream().map(FieldOriginHeaders::encoded).sorted().collect(Collectors.joining(", "));
    }

    /** Always starts with {@code code}, because a proxy may drop an empty header. */
    public static String ownValue(Collection<String> names) {
        String value = Stream.concat(Stream.of("code"), names.stream())
                .distinct()
                .map(FieldOriginHeaders::encoded)
                .collect(Collectors.joining(", "));
        return value.length() <= OWN_LIMIT ? value : value.substring(0, value.lastIndexOf(',', OWN_LIMIT));
    }

    /** Reads a response's headers, given their values by lower-case name. */
    public static FieldOriginHeaders parse(Function<String, Stream<String>> headers) {
        return new FieldOriginHeaders(namesIn(headers, LOCAL), namesIn(headers, OWN));
    }

    public boolean isLocal(String field) {
        return local.contains(encoded(field));
    }

    /** Whether an envelope's field is not known to be the error's. */
    public boolean isUncertain(String field) {
        return !own.isEmpty() && !own.contains(encoded(field));
    }

    private static Set<String> namesIn(Function<String, Stream<String>> headers, String header) {
        return headers.apply(header.toLowerCase(Locale.ROOT))
                .flatMap(value -> Stream.of(value.split(",")))
                .map(String::strip)
                .collect(Collectors.toUnmodifiableSet());
    }

    private static String encoded(String name) {
        return URLEncoder.encode(name, StandardCharsets.UTF_8);
    }
}
