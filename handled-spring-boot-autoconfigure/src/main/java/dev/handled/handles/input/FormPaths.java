package dev.handled.handles.input;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.BindParam;

/**
 * Finds the request paths of a nested form object that could not be instantiated. Spring's binder reports only the
 * object's class.
 */
final class FormPaths {

    private static final int DEEPEST = 32;

    private final Class<?> targetType;
    private final Set<List<PathSegment>> places = new LinkedHashSet<>();

    /** Each path at or below which the request has a value that is not blank. */
    private final Set<List<PathSegment>> filled = new HashSet<>();

    FormPaths(Class<?> targetType, List<ResolvableType> forms, Map<String, List<String>> fields) {
        this.targetType = targetType;
        if (forms.stream().anyMatch(form -> unwrapped(form).toClass() == targetType)) {
            places.add(List.of());
        }
        fields.forEach((name, values) -> {
            List<PathSegment> path =
                    PathSegment.parse(name).stream().limit(DEEPEST).toList();
            forms.forEach(form -> follow(path, form));
            if (values.isEmpty() || values.stream().anyMatch(StringUtils::hasText)) {
                for (int length = 1; length <= path.size(); length++) {
                    filled.add(path.subList(0, length));
                }
            }
        });
    }

    List<List<PathSegment>> places() {
        return List.copyOf(places);
    }

    /**
     * Returns the paths of the objects in which one of these properties is absent or blank. If no form field leads to
     * such an object, returns the root path, provided that a property appears nowhere in the request.
     */
    List<List<PathSegment>> lacking(List<String> properties) {
        if (places.isEmpty()) {
            Set<PathSegment> anywhere =
                    filled.stream().map(path -> path.get(path.size() - 1)).collect(Collectors.toSet());
            return properties.stream().allMatch(property -> anywhere.containsAll(to(property, List.of())))
                    ? List.of()
                    : List.of(List.of());
        }
        return places.stream()
                .filter(place -> properties.stream().anyMatch(property -> !filled.contains(to(property, place))))
                .toList();
    }

    List<PathSegment> to(String property, List<PathSegment> place) {
        return Stream.concat(place.stream(), Stream.of(new PathSegment(nameOf(targetType, property), false)))
                .toList();
    }

    /** Returns the common prefix of the paths. It stops before a map key, so that client input is not echoed. */
    static List<PathSegment> common(List<List<PathSegment>> paths) {
        List<PathSegment> first = paths.isEmpty() ? List.of() : paths.get(0);
        int length = 0;
        while (length < first.size() && isShared(first.get(length), length, paths)) {
            length++;
        }
        return first.subList(0, length);
    }

    private static boolean isShared(PathSegment step, int at, List<List<PathSegment>> paths) {
        return (!step.indexed() || step.name().matches("\\d{1,3}"))
                && paths.stream()
                        .allMatch(path -> at < path.size() && path.get(at).equals(step));
    }

    private void follow(List<PathSegment> path, ResolvableType form) {
        ResolvableType type = unwrapped(form);
        for (int length = 1; length < path.size(); length++) {
            PathSegment step = path.get(length - 1);
            type = unwrapped(step.indexed() ? elementOf(type) : fieldOf(type, step.name()));
            if (type.toClass() == targetType) {
                places.add(path.subList(0, length));
            }
        }
    }

    /** Looks into an {@code Optional} or a {@code Mono}. */
    private static ResolvableType unwrapped(ResolvableType type) {
        Class<?> raw = type.toClass();
        boolean wrapper = (raw.getName().startsWith("java.") || raw.getName().startsWith("reactor."))
                && type.getGenerics().length == 1
                && !Collection.class.isAssignableFrom(raw);
        return wrapper ? type.getGeneric() : type;
    }

    private static ResolvableType elementOf(ResolvableType type) {
        if (type.isArray()) {
            return type.getComponentType();
        }
        return Map.class.isAssignableFrom(type.toClass())
                ? type.asMap().getGeneric(1)
                : type.asCollection().getGeneric();
    }

    private static ResolvableType fieldOf(ResolvableType type, String name) {
        return Stream.<Class<?>>iterate(type.toClass(), owner -> owner != null, Class::getSuperclass)
                .flatMap(owner -> Arrays.stream(owner.getDeclaredFields()))
                .filter(field -> nameOf(field).equals(name))
                .findFirst()
                .map(field -> ResolvableType.forField(field, type))
                .orElse(ResolvableType.NONE);
    }

    static String nameOf(Class<?> owner, String property) {
        Field field = ReflectionUtils.findField(owner, property);
        return field != null ? nameOf(field) : property;
    }

    private static String nameOf(Field field) {
        BindParam renamed = field.getAnnotation(BindParam.class);
        return renamed != null && !renamed.value().isEmpty() ? renamed.value() : field.getName();
    }
}
