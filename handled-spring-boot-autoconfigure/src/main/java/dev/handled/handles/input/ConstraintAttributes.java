package dev.handled.handles.input;

import jakarta.validation.ConstraintViolation;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSourceResolvable;
import org.springframework.util.ClassUtils;
import org.springframework.validation.ObjectError;
import org.springframework.validation.method.ParameterValidationResult;

/** Reads the attributes of the Bean Validation constraint behind an error, where that library is present. */
final class ConstraintAttributes {

    private static final boolean PRESENT = ClassUtils.isPresent(
            "jakarta.validation.ConstraintViolationException", ConstraintAttributes.class.getClassLoader());

    private ConstraintAttributes() {}

    static Map<String, Object> of(MessageSourceResolvable error, @Nullable ParameterValidationResult result) {
        if (PRESENT && error instanceof ObjectError bound) {
            return bound.contains(ConstraintViolation.class) ? of(bound.unwrap(ConstraintViolation.class)) : Map.of();
        }
        try {
            return PRESENT && result != null ? of(result.unwrap(error, ConstraintViolation.class)) : Map.of();
        } catch (IllegalArgumentException notFromBeanValidation) {
            return Map.of();
        }
    }

    /** Leaves out the three attributes that every constraint has. */
    static Map<String, Object> of(ConstraintViolation<?> violation) {
        Map<String, Object> attributes =
                new TreeMap<>(violation.getConstraintDescriptor().getAttributes());
        attributes.keySet().removeAll(Set.of("message", "groups", "payload"));
        return Collections.unmodifiableMap(attributes);
    }
}
