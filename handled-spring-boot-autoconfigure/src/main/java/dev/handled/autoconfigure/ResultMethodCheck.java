package dev.handled.autoconfigure;

import dev.handled.Result;
import dev.handled.property.Problem;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Warns of methods that return a {@link Result} to a transport whose adapter is off.
 *
 * @param annotations the simple names of the annotations that mark such a method
 */
record ResultMethodCheck(ListableBeanFactory beans, String setting, Set<String> annotations)
        implements SmartInitializingSingleton {

    @Override
    public void afterSingletonsInstantiated() {
        List<String> methods = Stream.of(beans.getBeanNamesForType(Object.class, true, false))
                .<Class<?>>map(name -> beans.getType(name, false))
                .filter(Objects::nonNull)
                .filter(type -> !type.getName().startsWith("org.springframework."))
                // A bean may name an optional library's classes in methods that are never called.
                .flatMap(type -> Result.of(() -> offendersIn(type)).orElse(List.of()).stream())
                .distinct()
                .sorted()
                .toList();
        if (!methods.isEmpty()) {
            LogFactory.getLog(ResultMethodCheck.class)
                    .warn(methods + " return a Result or a Problem, but " + setting
                            + " is false. An Err can then reach the client as a success, with all its fields, and is not logged."
                            + " Set it to true.");
        }
    }

    private List<String> offendersIn(Class<?> type) {
        return Stream.of(ReflectionUtils.getUniqueDeclaredMethods(ClassUtils.getUserClass(type)))
                .filter(method -> isMarked(method) && holdsAResult(ResolvableType.forMethodReturnType(method), 4))
                .map(method -> method.getDeclaringClass().getSimpleName() + "." + method.getName())
                .toList();
    }

    private boolean isMarked(Method method) {
        return MergedAnnotations.from(method).stream()
                .anyMatch(annotation -> annotation.getType().getName().startsWith("org.springframework.")
                        && annotations.contains(annotation.getType().getSimpleName()));
    }

    /** Looks at type arguments, and at the fields of the application's own classes. The depth is limited, as types can form a cycle. */
    private static boolean holdsAResult(ResolvableType type, int depth) {
        Class<?> raw = type.toClass();
        if (Result.class.isAssignableFrom(raw) || raw == Problem.class) {
            return true;
        }
        List<ResolvableType> parts = new ArrayList<>(List.of(type.getGenerics()));
        if (type.isArray()) {
            parts.add(type.getComponentType());
        } else if (!raw.getName().startsWith("java.")) {
            ReflectionUtils.doWithFields(
                    raw,
                    field -> parts.add(ResolvableType.forField(field, type)),
                    field -> !Modifier.isStatic(field.getModifiers()));
        }
        return depth > 0 && parts.stream().anyMatch(part -> holdsAResult(part, depth - 1));
    }
}
