package dev.handled.internal.text;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/**
 * Unwraps a record with one component, such as an id, unless its {@code toString()} or JSON annotations may hide the
 * value.
 */
final class WrapperRecords {

    private static final ClassValue<Optional<Method>> ACCESSORS = new ClassValue<>() {
        @Override
        protected Optional<Method> computeValue(Class<?> type) {
            RecordComponent[] components = type.getRecordComponents();
            return components != null && components.length == 1
                    ? Optional.of(components[0].getAccessor())
                            .filter(accessor -> !mayHide(type, accessor.getName()) && accessor.trySetAccessible())
                    : Optional.empty();
        }
    };

    private WrapperRecords() {}

    static @Nullable Object inside(Object wrapper) {
        return ACCESSORS
                .get(wrapper.getClass())
                .map(accessor -> ReflectionUtils.invokeMethod(accessor, wrapper))
                .filter(value -> wrapper.toString().contains(value.toString()))
                .orElse(null);
    }

    private static boolean mayHide(Class<?> type, String component) {
        return Stream.<AnnotatedElement[]>of(
                        new Class<?>[] {type}, type.getDeclaredFields(), type.getDeclaredMethods(), type.getMethods())
                .flatMap(Arrays::stream)
                .anyMatch(element ->
                        MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream()
                                .anyMatch(annotation -> mayHide(
                                        annotation,
                                        element instanceof Member member
                                                && member.getName().equals(component))));
    }

    private static boolean mayHide(MergedAnnotation<?> annotation, boolean onTheComponent) {
        String name = annotation.getType().getSimpleName();
        return switch (name) {
            case "JsonCreator", "JsonDeserialize", "JsonInclude" -> false;
            case "JsonValue" -> !onTheComponent;
            case "JsonProperty" ->
                String.valueOf(annotation.getValue("access").orElse(null)).equals("WRITE_ONLY");
            default -> name.startsWith("Json");
        };
    }
}
