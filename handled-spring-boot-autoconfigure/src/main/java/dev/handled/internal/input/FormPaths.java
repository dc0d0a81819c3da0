package dev.handled.internal.input;

import dev.handled.internal.Origins;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.BindParam;

/** Spring's binder names only the class of a nested object that it could not make. This finds the field that holds it. */
final class FormPaths {

    private static final Step ANY_ELEMENT = new Step("", true);

    private FormPaths() {}

    /**
     * Returns the first path from the form to an object of that class, and on to its property if one is given. It ends at a
     * collection, as the element's index is not known.
     */
    static Optional<List<Step>> to(String className, @Nullable String property, ResolvableType form) {
        return search(className, form, new HashSet<>()).map(path -> {
            if (path.contains(ANY_ELEMENT)) {
                return path.subList(0, path.indexOf(ANY_ELEMENT));
            }
            return property == null
                    ? path
                    : Stream.concat(
                                    path.stream(),
                                    Stream.of(new Step(
                                            nameOf(ClassUtils.resolveClassName(className, null), property), false)))
                            .toList();
        });
    }

    static String nameOf(Class<?> owner, String property) {
        Field field = ReflectionUtils.findField(owner, property);
        return field != null ? nameOf(field) : property;
    }

    private static String nameOf(Field field) {
        BindParam renamed = field.getAnnotation(BindParam.class);
        return renamed != null && !renamed.value().isEmpty() ? renamed.value() : field.getName();
    }

    private static Optional<List<Step>> search(String className, ResolvableType type, Set<Class<?>> seen) {
        Class<?> raw = type.toClass();
        if (raw.getName().equals(className)) {
            return Optional.of(List.of());
        }
        if (raw.isArray()) {
            return search(className, type.getComponentType(), seen);
        }
        if (raw.getName().startsWith("java.") || raw.getName().startsWith("reactor.")) {
            ResolvableType[] held = type.getGenerics();
            return held.length > 0 && raw != Class.class && raw != Enum.class
                    ? search(className, held[held.length - 1], seen)
                    : Optional.empty();
        }
        if (!seen.add(raw) || Origins.isSprings(raw.getName())) {
            return Optional.empty();
        }
        for (Field field : raw.getDeclaredFields()) {
            Optional<List<Step>> inside = Modifier.isStatic(field.getModifiers())
                    ? Optional.empty()
                    : search(className, ResolvableType.forField(field, type), seen);
            if (inside.isPresent()
                    && (field.getType().isArray()
                            || Collection.class.isAssignableFrom(field.getType())
                            || Map.class.isAssignableFrom(field.getType()))) {
                return Optional.of(List.of(new Step(nameOf(field), false), ANY_ELEMENT));
            }
            if (inside.isPresent()) {
                return Optional.of(Stream.concat(Stream.of(new Step(nameOf(field), false)), inside.get().stream())
                        .toList());
            }
        }
        return Optional.empty();
    }
}
