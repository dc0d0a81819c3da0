package dev.handled.handles.input;

import jakarta.validation.ConstraintViolation;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSourceResolvable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ConcurrentLruCache;
import org.springframework.validation.ObjectError;
import org.springframework.validation.method.ParameterValidationResult;

/** Reads the attributes of the Bean Validation constraint behind an error, where that library is present. */
final class ConstraintAttributes {

    private static final boolean PRESENT = ClassUtils.isPresent(
            "jakarta.validation.ConstraintViolationException", ConstraintAttributes.class.getClassLoader());

    private static final ConcurrentLruCache<String, Boolean> VALIDATOR_LANGUAGES = new ConcurrentLruCache<>(
            64,
            language -> !language.equals("en")
                    && ConstraintAttributes.class.getResource(
                                    "/org/hibernate/validator/ValidationMessages_" + language + ".properties")
                            != null);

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

    /** Whether the error has a standard constraint's default message, and Hibernate Validator has that in this language. */
    static boolean isTranslated(MessageSourceResolvable error, Supplier<Locale> locale) {
        return PRESENT
                && error instanceof ObjectError bound
                && bound.contains(ConstraintViolation.class)
                && String.valueOf(bound.unwrap(ConstraintViolation.class).getMessageTemplate())
                        .startsWith("{jakarta.validation.")
                && VALIDATOR_LANGUAGES.get(locale.get().getLanguage());
    }

    /** Leaves out the three attributes that every constraint has. */
    static Map<String, Object> of(ConstraintViolation<?> violation) {
        Map<String, Object> attributes =
                new TreeMap<>(violation.getConstraintDescriptor().getAttributes());
        attributes.keySet().removeAll(Set.of("message", "groups", "payload"));
        return Collections.unmodifiableMap(attributes);
    }
}
