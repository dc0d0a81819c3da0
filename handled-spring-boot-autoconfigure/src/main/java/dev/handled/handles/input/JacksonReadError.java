package dev.handled.handles.input;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import dev.handled.internal.exception.CauseChain;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.PropertyAccessorFactory;
import org.springframework.util.ClassUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.core.TokenStreamLocation;

/**
 * Describes why Jackson 2 or 3 could not read a body. The two versions share no types, only the simple names of their
 * exceptions.
 *
 * @param line less than 1 if the location is unknown
 */
record JacksonReadError(
        Throwable error,
        String message,
        List<PathSegment> path,
        @Nullable Object parser,
        int line,
        int column) {

    private static final boolean JACKSON_3 =
            ClassUtils.isPresent("tools.jackson.databind.json.JsonMapper", JacksonReadError.class.getClassLoader());
    private static final boolean JACKSON_2 = ClassUtils.isPresent(
            "com.fasterxml.jackson.databind.ObjectMapper", JacksonReadError.class.getClassLoader());

    /** Returns the outermost of Jackson's exceptions in the chain. */
    static @Nullable JacksonReadError in(Throwable unreadable) {
        for (Throwable cause : CauseChain.of(unreadable)) {
            JacksonReadError fault = JACKSON_3 ? Three.read(cause) : null;
            fault = fault == null && JACKSON_2 ? Two.read(cause) : fault;
            if (fault != null) {
                return fault;
            }
        }
        return null;
    }

    boolean is(String simpleName) {
        return Stream.<Class<?>>iterate(error.getClass(), Objects::nonNull, Class::getSuperclass)
                .anyMatch(type -> type.getSimpleName().equals(simpleName));
    }

    /** Returns the value that could not be converted, if the exception has it. Both versions name its getter alike. */
    @Nullable
    Object rejectedValue() {
        return is("InvalidFormatException")
                ? PropertyAccessorFactory.forBeanPropertyAccess(error).getPropertyValue("value")
                : null;
    }

    /** Returns the type that the value should have had, or that could not be instantiated. */
    @Nullable
    Class<?> targetType() {
        if (is("MismatchedInputException") || is("InputCoercionException")) {
            return (Class<?>)
                    PropertyAccessorFactory.forBeanPropertyAccess(error).getPropertyValue("targetType");
        }
        return is("ValueInstantiationException")
                ? (Class<?>)
                        PropertyAccessorFactory.forBeanPropertyAccess(error).getPropertyValue("type.rawClass")
                : null;
    }

    /** Returns the class of the object that has each named step of the path, outermost first. Only Jackson 3 is asked. */
    List<Class<?>> owners() {
        return JACKSON_3 ? Three.owners(error) : List.of();
    }

    private static Stream<PathSegment> step(@Nullable String property, int index) {
        return property != null
                ? Stream.of(new PathSegment(property, false))
                : index >= 0 ? Stream.of(new PathSegment(Integer.toString(index), true)) : Stream.empty();
    }

    private static final class Three {

        static List<Class<?>> owners(Throwable error) {
            return !(error instanceof JacksonException fault)
                    ? List.of()
                    : fault.getPath().stream()
                            .filter(step -> step.getPropertyName() != null && step.from() != null)
                            .<Class<?>>map(step -> step.from() instanceof Class<?> type
                                    ? type
                                    : step.from().getClass())
                            .toList();
        }

        static @Nullable JacksonReadError read(Throwable cause) {
            if (!(cause instanceof JacksonException fault)) {
                return null;
            }
            TokenStreamLocation at = Objects.requireNonNullElse(fault.getLocation(), TokenStreamLocation.NA);
            List<PathSegment> path = fault.getPath().stream()
                    .flatMap(each -> step(each.getPropertyName(), each.getIndex()))
                    .toList();
            return new JacksonReadError(
                    fault,
                    String.valueOf(fault.getOriginalMessage()),
                    path,
                    fault.processor(),
                    at.getLineNr(),
                    at.getColumnNr());
        }
    }

    private static final class Two {
        static @Nullable JacksonReadError read(Throwable cause) {
            if (!(cause instanceof JsonProcessingException fault)) {
                return null;
            }
            List<PathSegment> path = fault instanceof JsonMappingException mapping
                    ? mapping.getPath().stream()
                            .flatMap(each -> step(each.getFieldName(), each.getIndex()))
                            .toList()
                    : List.of();
            // Within a property, Jackson 2 wraps the parser's exception to add the path.
            JsonProcessingException reason = fault.getClass() == JsonMappingException.class
                            && fault.getCause() instanceof JsonProcessingException inner
                    ? inner
                    : fault;
            JsonLocation at = Objects.requireNonNullElse(reason.getLocation(), JsonLocation.NA);
            return new JacksonReadError(
                    reason,
                    String.valueOf(reason.getOriginalMessage()),
                    path,
                    reason.getProcessor(),
                    at.getLineNr(),
                    at.getColumnNr());
        }
    }
}
