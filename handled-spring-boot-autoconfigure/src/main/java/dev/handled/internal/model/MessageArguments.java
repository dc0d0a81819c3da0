package dev.handled.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values for the placeholders <code>{0}</code>, <code>{1}</code> and so on. They are not sent as JSON fields. */
public record MessageArguments(List<@Nullable Object> values) {

    /** Leaves out the values, which may be personal data. */
    @Override
    public String toString() {
        return "MessageArguments[" + values.size() + "]";
    }
}
