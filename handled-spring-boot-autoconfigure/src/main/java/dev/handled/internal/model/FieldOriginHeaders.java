package dev.handled.internal.model;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tells a caller which JSON fields are not the error's. Those of a service's customizers describe that service, so they are not
 * passed on. The standard body can name them. A format can rename, move or combine them, so an envelope names the error's instead.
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

    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");

    public static String localValue(Collection<String> customized) {
        return customized.stream().map(FieldOriginHeaders::encoded).sorted().collect(Collectors.joining(", "));
    }

    /** Leaves out a name that the envelope does not show in any naming convention. {@code code} keeps the value from being empty. */
    public static String ownValue(Collection<String> extensions, String envelope) {
        String shown = simplified(envelope);
        StringJoiner value = new StringJoiner(", ").add("code");
        for (String name : extensions) {
            String encoded = encoded(name);
            if (value.length() + encoded.length() < OWN_LIMIT && shown.contains(simplified(name))) {
                value.add(encoded);
            }
        }
        return value.toString();
    }

    /** Reads a response's headers, given their values by lower-case name. */
    public static FieldOriginHeaders parse(Function<String, Stream<String>> headers) {
        return new FieldOriginHeaders(namesIn(headers, LOCAL), namesIn(headers, OWN));
    }

    public boolean isLocal(String field) {
        return local.contains(encoded(field));
    }

    /** Whether an envelope's field may have come from a customizer. */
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
        return PUNCTUATION.matcher(text).replaceAll("").toLowerCase(Locale.ROOT);
    }
}
