package dev.handled.internal.catalog;

import dev.handled.internal.exception.CallbackFailureLog;
import dev.handled.internal.model.AbsentField;
import dev.handled.internal.model.MessageArguments;
import dev.handled.internal.text.MessagePlaceholders;
import dev.handled.property.Extension;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/** An exception that carries the constant of a {@code ProblemEnum}, and perhaps the arguments of its message.
 *
 * @param fixed the constant, if it is the same for every such exception
 */
record EnumCarrier(
        Class<? extends Throwable> type,
        Function<Object, @Nullable Object> constant,
        @Nullable Function<Object, @Nullable Object> arguments,
        @Nullable Enum<?> fixed) {

    /** Returns null for another exception, or one that carries nothing. */
    @Nullable
    Object constantIn(Object error) {
        Object carried = type.isInstance(error) ? constant.apply(error) : null;
        // A class may implement the interface of the enums, but a text or a number comes from the wrong getter.
        if (carried instanceof CharSequence || carried instanceof Number) {
            throw new IllegalStateException("The function given to carriedBy(" + type.getSimpleName()
                    + ".class, ..) must return the enum constant, but returned a "
                    + carried.getClass().getName());
        }
        return carried;
    }

    /** Returns the arguments as properties. A getter that throws costs the arguments, but not the status. */
    List<Object> argumentsIn(Object error) {
        try {
            Object given = arguments != null ? arguments.apply(error) : null;
            if (given instanceof Map<?, ?> named) {
                return named.entrySet().stream()
                        .map(entry ->
                                field(String.valueOf(entry.getKey()), MessagePlaceholders.present(entry.getValue())))
                        .toList();
            }
            Collection<?> positional = given instanceof Collection<?> many
                    ? many
                    : given == null || ObjectUtils.isArray(given)
                            ? Arrays.asList(ObjectUtils.toObjectArray(given))
                            : List.of(given);
            return positional.isEmpty() ? List.of() : List.of(new MessageArguments(new ArrayList<>(positional)));
        } catch (RuntimeException fault) {
            CallbackFailureLog.report(
                    CallbackFailureLog.reportedFor(error), "Reading the arguments of a " + type.getName(), fault);
            return List.of();
        }
    }

    private static Object field(String name, @Nullable Object value) {
        return value != null ? new Extension(name, value) : new AbsentField(name);
    }
}
