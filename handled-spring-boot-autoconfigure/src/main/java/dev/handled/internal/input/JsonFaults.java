package dev.handled.internal.input;

import dev.handled.internal.Causes;
import dev.handled.property.Violation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.databind.exc.InvalidNullException;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.exc.PropertyBindingException;

/** Says where and why Jackson could not read a body, in words that name no type and quote no value. */
final class JsonFaults {

    private JsonFaults() {}

    static @Nullable Violation in(Throwable unreadable) {
        return Causes.first(unreadable, JacksonException.class::isInstance) instanceof JacksonException fault
                ? of(fault)
                : null;
    }

    private static Violation of(JacksonException fault) {
        if (fault instanceof StreamConstraintsException) {
            return Violation.pointer("", "malformed", "is nested too deeply or holds too long a value");
        }
        String message = String.valueOf(fault.getOriginalMessage());
        if (message.startsWith("Invalid UTF-8")) {
            return Violation.pointer("", "malformed", "is not encoded as UTF-8");
        }
        if ((fault instanceof StreamReadException && !(fault instanceof InputCoercionException))
                || message.startsWith("Trailing token")) {
            return Violation.pointer("", "malformed", "is not well-formed JSON");
        }
        String pointer = pointer(fault);
        if (fault instanceof PropertyBindingException) {
            return Violation.pointer(pointer, "unknown_property", "is not a known property");
        }
        if (fault instanceof InvalidNullException || isAbsence(fault, message)) {
            return Violation.pointer(pointer, InvalidInput.REQUIRED, InvalidInput.REQUIRED_TEXT);
        }
        return fault instanceof MismatchedInputException || fault instanceof InputCoercionException
                ? Violation.pointer(pointer, InvalidInput.TYPE_MISMATCH, InvalidInput.TYPE_MISMATCH_TEXT)
                : Violation.pointer(pointer, InvalidInput.INVALID, InvalidInput.INVALID_TEXT);
    }

    /** Jackson has no type for these, only its wording. */
    private static boolean isAbsence(JacksonException fault, String message) {
        return message.startsWith("Cannot map `null`")
                || message.startsWith("Missing required")
                || message.startsWith("No content to map")
                || fault.getClass().getSimpleName().equals("KotlinInvalidNullException");
    }

    private static String pointer(JacksonException fault) {
        List<Step> steps = new ArrayList<>();
        for (JacksonException.Reference reference : fault.getPath()) {
            if (reference.getPropertyName() != null) {
                steps.add(new Step(reference.getPropertyName(), false));
            } else if (reference.getIndex() >= 0) {
                steps.add(new Step(Integer.toString(reference.getIndex()), true));
            }
        }
        return Step.toPointer(steps);
    }
}
