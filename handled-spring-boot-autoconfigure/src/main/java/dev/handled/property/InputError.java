package dev.handled.property;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The Java side of a {@link Violation}, for a {@code ProblemFormat} that keeps an existing layout of validation errors.
 * The starter neither sends nor logs the Java names and the rejected value.
 *
 * <pre>{@code
 * List<String> fields = outcome.inputErrors().stream().map(InputError::field).toList();
 * }</pre>
 *
 * @param objectName the name of the validated object, as in Spring's {@code ObjectError}; empty where there is none
 * @param field the Java path, such as {@code items[0].displayName}, or the method parameter's name; empty for an error of
 *     the whole object. A value that is missing or could not be read from JSON has the client's spelling.
 * @param constraint the rule as Spring names it, such as {@code Size} or {@code typeMismatch}
 * @param attributes the constraint's attributes, such as {@code min} and {@code max}; for a {@code typeMismatch}, the
 *     {@code allowed} or {@code format} of the response
 * @param rejectedValue what the client sent, which may be a password; null if it is missing or not known
 * @since 0.3.0
 */
public record InputError(
        Violation violation,
        String objectName,
        String field,
        String constraint,
        Map<String, Object> attributes,
        @Nullable Object rejectedValue) {

    /** Leaves out the rejected value. */
    @Override
    public String toString() {
        return "InputError[" + field + " " + constraint + "]";
    }
}
