package dev.handled.handles.input;

import dev.handled.internal.exception.PrivateFields;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** Translates Java property names to the names that a client uses in a request. */
@FunctionalInterface
interface ClientNames {

    ClientNames UNCHANGED = (owner, property) -> Spelling.named(property);

    /**
     * The external name of one property.
     *
     * @param name null if the property is unwrapped: its fields appear in the parent, with the prefix and the suffix
     */
    record Spelling(@Nullable String name, String prefix, String suffix) {

        static Spelling named(String name) {
            return new Spelling(name, "", "");
        }
    }

    Spelling of(Class<?> owner, String property);

    /** Returns {@code allowed} or {@code format} for a JSON value of this type, where that is known. */
    default Map<String, Object> expectation(Class<?> type, @Nullable Class<?> owner, @Nullable String jsonName) {
        return Map.of();
    }

    /** Returns the bean property of a boolean field such as {@code isAccepted}, and any other name as it is. */
    static String withoutIs(String field) {
        return field.length() > 2 && field.startsWith("is") && Character.isUpperCase(field.charAt(2))
                ? StringUtils.uncapitalizeAsProperty(field.substring(2))
                : field;
    }

    /**
     * Translates a path to external names. It follows the bound objects rather than their declared types, so it sees
     * subtypes.
     */
    default List<PathSegment> respell(@Nullable Object root, List<PathSegment> path) {
        List<PathSegment> spelt = new ArrayList<>(path.size());
        Object value = root;
        String prefix = "";
        String suffix = "";
        for (int i = 0; i < path.size(); i++) {
            PathSegment step = path.get(i);
            value = contentOf(value);
            Spelling spelling =
                    step.indexed() || value == null ? Spelling.named(step.name()) : of(value.getClass(), step.name());
            if (spelling.name() == null) {
                prefix += spelling.prefix();
                suffix = spelling.suffix() + suffix;
            } else {
                spelt.add(new PathSegment(prefix + spelling.name() + suffix, step.indexed()));
                prefix = "";
                suffix = "";
            }
            value = value == null || i == path.size() - 1 ? null : child(value, step);
        }
        return spelt;
    }

    /** Opens an {@code Optional}, or the {@code JsonNullable} of a generated API, which a path does not mention. */
    private static @Nullable Object contentOf(@Nullable Object value) {
        if (value != null && value.getClass().getName().equals("org.openapitools.jackson.nullable.JsonNullable")) {
            return ReflectionUtils.invokeMethod(
                    ClassUtils.getMethod(value.getClass(), "orElse", Object.class), value, (Object) null);
        }
        return ObjectUtils.unwrapOptional(value);
    }

    private static @Nullable Object child(Object parent, PathSegment step) {
        try {
            if (!step.indexed()) {
                return PrivateFields.read(parent, step.name());
            }
            if (parent instanceof Map<?, ?> map) {
                // A non-string key cannot be looked up by its text, but any value has the property names needed.
                Map.Entry<?, ?> first = map.entrySet().iterator().next();
                return first.getKey() instanceof String ? map.get(step.name()) : first.getValue();
            }
            int index = Integer.parseInt(step.name());
            return parent instanceof List<?> list ? list.get(index) : Array.get(parent, index);
        } catch (RuntimeException unreachable) {
            return null;
        }
    }
}
