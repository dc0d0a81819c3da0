package dev.handled.ai;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Spells the Java names in a violation's pointer as the tool's schema does: {@code fullName} becomes {@code full_name}. */
final class SchemaNames {

    private SchemaNames() {}

    static List<Map<Object, Object>> inPointers(List<?> entries, String inputSchema) {
        Set<String> names = JsonMapper.shared().readTree(inputSchema).findValues("properties").stream()
                .flatMap(SchemaNames::namesIn)
                .collect(Collectors.toSet());
        Map<String, String> byLetters = new HashMap<>();
        names.forEach(name -> byLetters.put(letters(name), name));
        return entries.stream()
                .map(given -> {
                    Map<Object, Object> entry = new LinkedHashMap<>((Map<?, ?>) given);
                    entry.computeIfPresent(
                            "pointer",
                            (key, pointer) -> Stream.of(pointer.toString().split("/", -1))
                                    .map(step ->
                                            names.contains(step) ? step : byLetters.getOrDefault(letters(step), step))
                                    .collect(Collectors.joining("/")));
                    return entry;
                })
                .toList();
    }

    private static Stream<String> namesIn(JsonNode properties) {
        return Stream.concat(
                properties.propertyNames().stream(),
                properties
                        .valueStream()
                        .flatMap(schema -> schema.findValues("properties").stream())
                        .flatMap(SchemaNames::namesIn));
    }

    private static String letters(String name) {
        return name.replaceAll("[_-]", "").toLowerCase(Locale.ROOT);
    }
}
