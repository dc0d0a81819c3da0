package dev.handled.autoconfigure;

import dev.handled.Result;
import dev.handled.property.Problem;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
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
        Set<Class<?>> withoutResults = new HashSet<>();
        List<String> methods = Stream.of(beans.getBeanNamesForType(Object.class, true, false))
                .<Class<?>>map(name -> beans.getType(name, false))
                .filter(Objects::nonNull)
                .filter(type -> !type.getName().startsWith("org.springframework."))
                // A bean may name an optional library's classes in methods that are never called.
                .flatMap(type -> Result.of(() -> offendersIn(type, withoutResults)).orElse(List.of()).stream())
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

    private List<String> offendersIn(Class<?> type, Set<Class<?>> withoutResults) {
        return Stream.of(ReflectionUtils.getUniqueDeclaredMethods(ClassUtils.getUserClass(type)))
                .filter(method -> isMarked(method) && returnsAResult(method, withoutResults))
                .map(method -> method.getDeclaringClass().getSimpleName() + "." + method.getName())
                .toList();
    }

    private boolean isMarked(Method method) {
        return MergedAnnotations.from(method).stream()
                .anyMatch(annotation -> annotation.getType().getName().startsWith("org.springframework.")
                        && annotations.contains(annotation.getType().getSimpleName()));
    }

    /** Looks at type arguments and fields. Many methods return parts of one graph of entities, so a class without results is read once. */
    private static boolean returnsAResult(Method method, Set<Class<?>> withoutResults) {
        Set<Class<?>> seen = new HashSet<>();
        Queue<Class<?>> open = new ArrayDeque<>(
                classesIn(ResolvableType.forMethodReturnType(method), 3).toList());
        while (!open.isEmpty()) {
            Class<?> type = open.remove();
            if (Result.class.isAssignableFrom(type) || type == Problem.class) {
                return true;
            }
            if (!type.getName().startsWith("java.") && !withoutResults.contains(type) && seen.add(type)) {
                open.addAll(classesInFieldsOf(type));
            }
        }
        withoutResults.addAll(seen);
        return false;
    }

    private static List<Class<?>> classesInFieldsOf(Class<?> type) {
        List<Class<?>> classes = new ArrayList<>();
        try {
            ReflectionUtils.doWithFields(
                    type,
                    field -> classesIn(ResolvableType.forField(field, type), 3).forEach(classes::add),
                    field -> !Modifier.isStatic(field.getModifiers()));
        } catch (LinkageError | RuntimeException ignored) {
            // A field's type may be from an optional library that is absent.
        }
        return classes;
    }

    /** The depth is limited, as a type may name itself in its bounds. */
    private static Stream<Class<?>> classesIn(ResolvableType type, int depth) {
        if (type.isArray()) {
            return classesIn(type.getComponentType(), depth);
        }
        Stream<ResolvableType> arguments = depth > 0 ? Stream.of(type.getGenerics()) : Stream.empty();
        return Stream.concat(Stream.of(type.toClass()), arguments.flatMap(inner -> classesIn(inner, depth - 1)));
    }
}
