package dev.handled.internal.model;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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

    /**
     * Names each extension that the envelope shows, also as it is spelled there, such as in snake case. {@code code} keeps the value
     * from being empty.
     */
    public static String ownValue(Collection<String> extensions, Collection<String> customized, byte[] envelope) {
        Set<String> names = new LinkedHashSet<>(List.of("code"));
        if (!extensions.isEmpty()) {
            Map<String, List<String>> spellings = Stream.of(new String(envelope, StandardCharsets.UTF_8).split("\""))
                    .collect(Collectors.groupingBy(FieldOriginHeaders::simplified));
            Set<String> taken =
                    customized.stream().map(FieldOriginHeaders::simplified).collect(Collectors.toSet());
            for (String name : extensions) {
                List<String> shown = spellings.get(simplified(name));
                if (shown != null && !customized.contains(name)) {
                    names.add(name);
                    names.addAll(taken.contains(simplified(name)) ? List.of() : shown);
                }
            }
        }
        String value = names.stream().map(FieldOriginHeaders::encoded).collect(Collectors.joining(", "));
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

    private static String simplified(String text) {
        return text.replace("_", "").replace("-", "").toLowerCase(Locale.ROOT);
    }
}
