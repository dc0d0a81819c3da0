package dev.handled.handles.input;

import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.OptionalTypes;
import dev.handled.internal.spring.InputErrors;
import dev.handled.property.InputError;
import dev.handled.property.Violation;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;
import org.springframework.util.CollectionUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;
import org.xml.sax.SAXParseException;

/** Describes where and why a request body could not be read, without naming a Java type or quoting a value. */
final class UnreadableBodyErrors {

    private static final Predicate<Class<?>> XML =
            OptionalTypes.extending("javax.xml.stream.XMLStreamException", "org.xml.sax.SAXParseException");

    private final ClientNames json;
    private final ViolationMessages texts;

    UnreadableBodyErrors(ViolationLocator inputs) {
        this.json = inputs.json();
        this.texts = inputs.texts();
    }

    /** The part is that of a multipart body which could not be read, if any. */
    InputError in(Throwable unreadable, @Nullable String part) {
        JacksonReadError fault = JacksonReadError.in(unreadable);
        Violation violation;
        if (CauseChain.any(unreadable, cause -> XML.test(cause.getClass()))) {
            int[] position = Xml.position(unreadable);
            violation = malformed("XML", position[0], position[1]);
        } else {
            violation = fault != null ? of(fault) : at(List.of(), InputText.UNREADABLE);
        }
        boolean inAValue = fault != null
                && !fault.is("StreamConstraintsException")
                && !violation.code().equals(InputText.MALFORMED.code);
        Violation placed = part != null
                ? ViolationLocator.inPart(part, violation)
                : inAValue ? ViolationLocator.inStream(violation, 0) : violation;
        return fault == null
                ? InputErrors.of(placed, null)
                : InputErrors.with(
                        InputErrors.of(placed, fault.rejectedValue()),
                        Set.of(InputText.TYPE_MISMATCH.code, InputText.INVALID.code)
                                        .contains(violation.code())
                                ? expectation(fault)
                                : Map.of());
    }

    private Violation of(JacksonReadError fault) {
        if (fault.is("StreamConstraintsException")) {
            return at(List.of(), InputText.TOO_COMPLEX);
        }
        if (fault.message().startsWith("Invalid UTF-8")) {
            return at(List.of(), InputText.NOT_UTF8);
        }
        boolean outOfRange = fault.is("InputCoercionException");
        if ((fault.is("StreamReadException") && !outOfRange) || fault.message().startsWith("Trailing token")) {
            return malformed(format(fault.parser()), fault.line(), fault.column());
        }
        if (fault.is("PropertyBindingException")) {
            return at(fault.path(), InputText.UNKNOWN_PROPERTY);
        }
        if (fault.is("InvalidNullException") || isAbsence(fault)) {
            return at(fault.path(), InputText.REQUIRED);
        }
        if (fault.is("MismatchedInputException") || outOfRange) {
            String object = fault.owners().isEmpty()
                    ? ""
                    : StringUtils.uncapitalize(fault.owners().get(0).getSimpleName());
            return Violation.pointer(
                    PathSegment.toPointer(fault.path()),
                    InputText.TYPE_MISMATCH.code,
                    texts.typeMismatch(object, PathSegment.toParameter(fault.path()), fault.targetType()));
        }
        List<PathSegment> absent = absentForLombok(fault);
        return absent != null ? at(absent, InputText.REQUIRED) : at(fault.path(), InputText.INVALID);
    }

    /** A setter fails at the field's own path, and a constructor or a builder at that of the object. */
    private @Nullable List<PathSegment> absentForLombok(JacksonReadError fault) {
        String field = LombokNullChecks.fieldIn(fault.error().getCause());
        Class<?> type = fault.targetType();
        if (field == null || type == null) {
            return field != null ? fault.path() : null;
        }
        Class<?> built =
                type.getEnclosingClass() != null && type.getSimpleName().contains("Builder")
                        ? type.getEnclosingClass()
                        : type;
        String name = ReflectionUtils.findField(built, field) != null
                ? json.of(built, field).name()
                : null;
        return name != null
                ? Stream.concat(fault.path().stream(), Stream.of(new PathSegment(name, false)))
                        .toList()
                : null;
    }

    private Map<String, Object> expectation(JacksonReadError fault) {
        Class<?> type = fault.targetType();
        String property = fault.path().stream()
                .filter(step -> !step.indexed())
                .map(PathSegment::name)
                .reduce((outer, inner) -> inner)
                .orElse(null);
        return type != null ? json.expectation(type, CollectionUtils.lastElement(fault.owners()), property) : Map.of();
    }

    private Violation at(List<PathSegment> path, InputText text, String... arguments) {
        return texts.violation(Violation.In.BODY, PathSegment.toPointer(path), text, arguments);
    }

    private Violation malformed(String format, int line, int column) {
        return line > 0 && column > 0
                ? at(List.of(), InputText.MALFORMED_AT, format, Integer.toString(line), Integer.toString(column))
                : at(List.of(), InputText.MALFORMED, format);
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
        return type.contains(".xml.") ? "XML" : type.contains(".dataformat.") ? "" : "JSON";
    }

    /** Loaded only where an XML parser has failed, as its module may be absent. */
    private static final class Xml {

        /** Returns the line and the column, or zeros. */
        static int[] position(Throwable unreadable) {
            for (Throwable cause : CauseChain.of(unreadable)) {
                if (cause instanceof SAXParseException sax) {
                    return new int[] {sax.getLineNumber(), sax.getColumnNumber()};
                }
                if (cause instanceof XMLStreamException stream && stream.getLocation() != null) {
                    return new int[] {
                        stream.getLocation().getLineNumber(),
                        stream.getLocation().getColumnNumber()
                    };
                }
            }
            return new int[2];
        }
    }
}
