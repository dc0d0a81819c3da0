package dev.handled.internal.input;

import dev.handled.internal.Origins;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.core.ResolvableType;
import org.springframework.web.bind.annotation.BindParam;

/** Spring's binder names only the class of a nested object that it could not make. This finds the field that holds it. */
final class FormPaths {

    private FormPaths() {}

    /** Returns the first path from the form to a property of that class, which is empty for the form itself. */
    static Optional<List<Step>> to(String className, ResolvableType form) {
        return search(className, form, new HashSet<>());
    }

    static String nameOf(Field field) {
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
            if (inside.isPresent()) {
                return Optional.of(Stream.concat(Stream.of(new Step(nameOf(field), false)), inside.get().stream())
                        .toList());
            }
        }
        return Optional.empty();
    }
}
