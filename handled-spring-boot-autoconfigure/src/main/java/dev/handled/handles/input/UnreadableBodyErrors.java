package dev.handled.handles.input;

import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.property.Violation;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;
import org.xml.sax.SAXParseException;

/** Describes where and why a request body could not be read, without naming a Java type or quoting a value. */
final class UnreadableBodyErrors {

    private static final String MALFORMED = "malformed";
    private static final Predicate<Class<?>> XML =
            OptionalTypes.extending("javax.xml.stream.XMLStreamException", "org.xml.sax.SAXParseException");

    private UnreadableBodyErrors() {}

    static Violation in(Throwable unreadable) {
        if (CauseChain.any(unreadable, cause -> XML.test(cause.getClass()))) {
            return Violation.pointer("", MALFORMED, "is not well-formed XML" + Xml.position(unreadable));
        }
        JacksonReadError fault = JacksonReadError.in(unreadable);
        return fault != null ? of(fault) : Violation.pointer("", MALFORMED, "cannot be read");
    }

    private static Violation of(JacksonReadError fault) {
        if (fault.is("StreamConstraintsException")) {
            return Violation.pointer("", MALFORMED, "is nested too deeply or holds too long a value");
        }
        if (fault.message().startsWith("Invalid UTF-8")) {
            return Violation.pointer("", MALFORMED, "is not encoded as UTF-8");
        }
        boolean outOfRange = fault.is("InputCoercionException");
        if ((fault.is("StreamReadException") && !outOfRange) || fault.message().startsWith("Trailing token")) {
            return Violation.pointer(
                    "",
                    MALFORMED,
                    "is not well-formed" + format(fault.parser()) + position(fault.line(), fault.column()));
        }
        String pointer = PathSegment.toPointer(fault.path());
        if (fault.is("PropertyBindingException")) {
            return Violation.pointer(pointer, "unknown_property", "is not a known property");
        }
        if (fault.is("InvalidNullException") || isAbsence(fault)) {
            return Violation.pointer(pointer, InvalidInput.REQUIRED, InvalidInput.REQUIRED_TEXT);
        }
        return fault.is("MismatchedInputException") || outOfRange
                ? Violation.pointer(pointer, InvalidInput.TYPE_MISMATCH, InvalidInput.TYPE_MISMATCH_TEXT)
                : Violation.pointer(pointer, InvalidInput.INVALID, InvalidInput.INVALID_TEXT);
    }

    /** Whether a required value is missing. For most such errors Jackson has no exception type, only a message. */
    private static boolean isAbsence(JacksonReadError fault) {
        return Stream.of("Cannot map `null`", "Missing required", "No content to map")
                        .anyMatch(fault.message()::startsWith)
                || fault.is("KotlinInvalidNullException")
                || fault.is("MissingKotlinParameterException");
    }

    private static String format(@Nullable Object parser) {
        String type = parser != null ? parser.getClass().getName() : "";
        return type.contains(".xml.") ? " XML" : type.contains(".dataformat.") ? "" : " JSON";
    }

    private static String position(int line, int column) {
        return line > 0 && column > 0 ? " at line " + line + ", column " + column : "";
    }

    /** Loaded only where an XML parser has failed, as its module may be absent. */
    private static final class Xml {
        static String position(Throwable unreadable) {
            for (Throwable cause : CauseChain.of(unreadable)) {
                if (cause instanceof SAXParseException sax) {
                    return UnreadableBodyErrors.position(sax.getLineNumber(), sax.getColumnNumber());
                }
                if (cause instanceof XMLStreamException stream && stream.getLocation() != null) {
                    return UnreadableBodyErrors.position(
                            stream.getLocation().getLineNumber(),
                            stream.getLocation().getColumnNumber());
                }
            }
            return "";
        }
    }
}
