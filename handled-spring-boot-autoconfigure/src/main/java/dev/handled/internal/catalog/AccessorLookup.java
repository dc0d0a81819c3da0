package dev.handled.internal.catalog;

import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.model.StandardFields;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** Finds the accessor from which a declared JSON field is read. */
final class AccessorLookup {

    private AccessorLookup() {}

    static Method of(String field, Class<?> type, String origin) {
        if (StandardFields.NAMES.contains(field)) {
            throw new InvalidConfigurationException(
                    origin + " sends the JSON field '" + field + "', which is a standard field of every problem.",
                    "Add a getter with another name to the error, and use that name.");
        }
        List<Method> candidates;
        try {
            candidates = candidates(type);
        } catch (LinkageError | IllegalStateException unreadable) {
            throw new InvalidConfigurationException(
                    origin + " sends JSON fields, but a method of " + type.getName() + " names a class that is absent: "
                            + NestedExceptionUtils.getMostSpecificCause(unreadable)
                                    .getMessage() + ".",
                    "Add that class's library, or move the method.");
        }
        String capital = StringUtils.capitalize(field);
        // Kotlin appends a hash to the getter of a value class.
        Method accessor = Stream.of(field, "get" + capital, "is" + capital)
                .flatMap(name -> candidates.stream()
                        .filter(method -> method.getName().equals(name)
                                || method.getName().startsWith(name + "-")))
                .findFirst()
                .orElseThrow(() -> new InvalidConfigurationException(
                        origin + " names '" + field + "', but " + type.getName() + " has no " + field + "() or get"
                                + capital + "().",
                        "Correct the name, or add such an accessor."));
        if (Throwable.class.isAssignableFrom(accessor.getReturnType())
                || accessor.getReturnType() == StackTraceElement[].class) {
            throw new InvalidConfigurationException(
                    origin + " has the member '" + field + "', which would show an exception to clients.",
                    "Remove it.");
        }
        if (!accessor.trySetAccessible()) {
            throw new InvalidConfigurationException(
                    origin + " names '" + field + "', but " + accessor + " is closed to other modules.",
                    "Open its package.");
        }
        return accessor;
    }

    private static List<Method> candidates(Class<?> type) {
        return Stream.concat(
                        Arrays.stream(type.getMethods()), Arrays.stream(ReflectionUtils.getAllDeclaredMethods(type)))
                .filter(method -> method.getParameterCount() == 0
                        && method.getReturnType() != void.class
                        && !Modifier.isStatic(method.getModifiers())
                        && !method.isBridge()
                        && method.getDeclaringClass() != Object.class)
                .toList();
    }
}
