package dev.handled.internal.spring;

import dev.handled.internal.model.AbsentField;
import dev.handled.internal.model.MessageArguments;
import dev.handled.property.Extension;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the values that a message's placeholders can name. */
public final class MessageValues {

    private MessageValues() {}

    /** Keys each JSON field by its name, and each positional argument by its index. The first property of a name wins. */
    public static Map<String, @Nullable Object> in(List<?> properties) {
        Map<String, @Nullable Object> values = new HashMap<>();
        for (Object property : properties) {
            if (property instanceof AbsentField absent) {
                values.putIfAbsent(absent.name(), null);
            } else if (property instanceof Extension field) {
                values.putIfAbsent(field.name(), field.value());
            } else if (property instanceof MessageArguments arguments) {
                for (int i = 0; i < arguments.values().size(); i++) {
                    values.putIfAbsent(Integer.toString(i), arguments.values().get(i));
                }
            }
        }
        return values;
    }
}
