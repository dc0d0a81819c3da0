package dev.handled.outcome;

import dev.handled.Result;
import dev.handled.property.InputError;
import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the {@code min} and {@code max} of a violated constraint, for {@code handled.include-limits}. */
final class ConstraintLimits {

    private ConstraintLimits() {}

    static void addTo(Map<String, Object> entry, InputError error) {
        Map<String, Object> attributes = error.attributes();
        add(entry, "min", attributes.get(error.constraint().matches("(Decimal)?Min") ? "value" : "min"));
        add(entry, "max", attributes.get(error.constraint().matches("(Decimal)?Max") ? "value" : "max"));
        if (Boolean.FALSE.equals(attributes.get("inclusive"))) {
            entry.put("inclusive", false);
        }
    }

    /** The largest int or long is an annotation's way to say that there is no limit. */
    private static void add(Map<String, Object> entry, String name, @Nullable Object limit) {
        Object number = limit instanceof String decimal
                ? Result.of(() -> new BigDecimal(decimal)).<Object>fold(parsed -> parsed, invalid -> decimal)
                : limit;
        if (number instanceof Number && !number.equals(Integer.MAX_VALUE) && !number.equals(Long.MAX_VALUE)) {
            entry.put(name, number);
        }
    }
}
