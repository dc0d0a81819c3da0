package dev.handled.graphql;

import dev.handled.property.InputError;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Adds the argument's name to the pointers that lack it: those of Spring's binder, which calls every argument {@code $}, and of {@code @Validated}. */
final class ArgumentPointers {

    private ArgumentPointers() {}

    static List<Map<Object, Object>> withArguments(
            List<?> entries, List<InputError> details, Map<String, Object> arguments) {
        List<Map<Object, Object>> named = new ArrayList<>();
        for (int i = 0; i < entries.size(); i++) {
            Map<Object, Object> entry = new LinkedHashMap<>((Map<?, ?>) entries.get(i));
            InputError error = details.get(i);
            entry.computeIfPresent(
                    "pointer", (key, pointer) -> withArgument(pointer.toString(), error.rejectedValue(), arguments));
            named.add(entry);
        }
        return named;
    }

    private static String withArgument(String given, @Nullable Object rejected, Map<String, Object> arguments) {
        String pointer = given.replaceFirst("^/\\$", "");
        String[] steps = StringUtils.tokenizeToStringArray(pointer, "/");
        if (pointer.equals(given) && steps.length > 0 && arguments.containsKey(steps[0])) {
            return pointer;
        }
        List<String> having = arguments.entrySet().stream()
                .filter(argument ->
                        String.valueOf(valueAt(argument.getValue(), steps)).equals(String.valueOf(rejected)))
                .filter(argument ->
                        steps.length == 0 || argument.getValue() instanceof Map || argument.getValue() instanceof List)
                .map(Map.Entry::getKey)
                .toList();
        return having.isEmpty() ? pointer : "/" + having.get(0) + pointer;
    }

    private static @Nullable Object valueAt(@Nullable Object argument, String[] steps) {
        Object value = argument;
        for (String step : steps) {
            if (value instanceof List<?> list && step.matches("\\d{1,9}") && Integer.parseInt(step) < list.size()) {
                value = list.get(Integer.parseInt(step));
            } else {
                value = value instanceof Map<?, ?> fields ? fields.get(step) : null;
            }
        }
        return value;
    }
}
