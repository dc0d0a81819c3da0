package dev.handled.http;

import dev.handled.property.Extension;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.json.JsonParseException;
import org.springframework.boot.json.JsonParser;
import org.springframework.boot.json.JsonParserFactory;
import org.springframework.util.function.SingletonSupplier;

/** Finds the names under which a format's JSON envelope has the error's extensions. */
final class EnvelopeNames {

    private static final JsonParser PARSER = JsonParserFactory.getJsonParser();

    /** A place where a name may appear: a JSON key with its value, or a string, as in {@code {"name":"seat","value":7}}. */
    private record Mention(
            String spelling, boolean isKey, @Nullable Object value) {}

    private final Map<String, List<Mention>> mentions = new HashMap<>();

    private EnvelopeNames(byte[] envelope) {
        try {
            collect(PARSER.parseMap(new String(envelope, StandardCharsets.UTF_8)));
        } catch (JsonParseException noObject) {
            // A caller reads no field from it.
        }
    }

    /** Returns the name of each extension that the envelope shows, and its other spellings there, such as in snake case. */
    static Set<String> of(
            List<Extension> extensions,
            Collection<String> customized,
            byte[] envelope,
            Function<@Nullable Object, String> mapper) {
        if (extensions.isEmpty()) {
            return Set.of();
        }
        EnvelopeNames found = new EnvelopeNames(envelope);
        List<String> taken = customized.stream().map(EnvelopeNames::simplified).toList();
        Set<String> names = new LinkedHashSet<>();
        for (Extension extension : extensions) {
            String name = extension.name();
            List<Mention> mentions = found.mentions.getOrDefault(simplified(name), List.of());
            List<Mention> shown = mentions.stream().anyMatch(Mention::isKey)
                    ? mentions.stream()
                            .filter(Mention::isKey)
                            .filter(hasValueOf(extension, mapper))
                            .toList()
                    : mentions;
            if (!customized.contains(name) && !shown.isEmpty()) {
                names.add(name);
                if (!taken.contains(simplified(name))) {
                    shown.forEach(mention -> names.add(mention.spelling()));
                }
            }
        }
        return names;
    }

    /** Rejects a key whose value the format has overwritten, such as the error's {@code path} with the request's. */
    private static Predicate<Mention> hasValueOf(Extension extension, Function<@Nullable Object, String> mapper) {
        Supplier<List<Object>> written =
                SingletonSupplier.of(() -> PARSER.parseList("[" + mapper.apply(extension.value()) + "]"));
        return mention -> {
            try {
                return String.valueOf(mention.value()).equals(String.valueOf(extension.value()))
                        || Objects.equals(mention.value(), written.get().get(0));
            } catch (RuntimeException unwritable) { // so the envelope cannot hold it
                return false;
            }
        };
    }

    private void collect(@Nullable Object json) {
        if (json instanceof Map<?, ?> object) {
            object.forEach((key, value) -> {
                add(new Mention(String.valueOf(key), true, value));
                collect(value);
            });
        } else if (json instanceof List<?> items) {
            items.forEach(this::collect);
        } else if (json instanceof String text) {
            add(new Mention(text, false, null));
        }
    }

    private void add(Mention mention) {
        mentions.computeIfAbsent(simplified(mention.spelling()), any -> new ArrayList<>())
                .add(mention);
    }

    private static String simplified(String name) {
        return name.replace("_", "").replace("-", "").toLowerCase(Locale.ROOT);
    }
}
