package dev.handled.property;

import org.springframework.util.Assert;

/**
 * One validation error in the request, sent as an entry of {@code errors}. Everything in it is visible to the client.
 *
 * <pre>{@code
 * Problem.of(ErrorKind.INVALID_INPUT).with(Violation.pointer("/quantity", "min", "must be at least 1"))
 * }</pre>
 *
 * <h2>How the starter names a field</h2>
 *
 * <ul>
 *   <li>Names follow {@code @JsonProperty}, {@code @JsonUnwrapped}, naming strategies and {@code @BindParam}. A
 *       pointer follows RFC 6901, and ends at a {@code Set}, whose elements have no index.
 *   <li>Malformed JSON or XML names the whole body, with the line and column in the detail.
 *   <li>A part of a multipart body is the parameter of its name. Inside the part, a pointer starts with that name.
 *   <li>A form constructor that throws {@code IllegalArgumentException}, or fails {@code requireNonNull} while one of
 *       its fields is absent or blank, names the field that holds the object. For the form itself the name is empty.
 *   <li>A form index that is too large or not a number names its field.
 *   <li>An unknown sort, or a page beyond what JPA can skip, names its parameter, if the request asked for that very
 *       value in Spring Data's parameter or one such as {@code sortBy} or {@code pageNumber}.
 *   <li>An API version names its header or parameter, and {@code version} stands for a path segment.
 * </ul>
 *
 * <p>A value that a {@code Converter} turns into null is {@code invalid}, and a missing field with Lombok's
 * {@code @NonNull} is {@code required}. {@code allowed} has an enum's first 20 names.
 *
 * @param in the part of the request that is invalid
 * @param name a JSON pointer such as {@code /items/0/quantity} (empty for the whole body), or a parameter or header
 *     name
 * @param code a stable name for the rule that was broken
 * @param detail a human-readable description of the error
 * @since 0.1.0
 */
public record Violation(In in, String name, String code, String detail) {

    /** A part of a request. */
    public enum In {
        BODY,
        /** The query, the path, a form field or a cookie. */
        PARAMETER,
        HEADER
    }

    public Violation {
        Assert.notNull(in, "'in' must not be null");
        Assert.notNull(name, "'name' must not be null");
        Assert.isTrue(
                in != In.BODY || name.isEmpty() || name.charAt(0) == '/',
                () -> "A JSON pointer is empty or starts with '/', unlike '" + name + "'");
        Assert.hasText(code, "'code' must not be blank");
        Assert.notNull(detail, "'detail' must not be null");
    }

    public static Violation pointer(String pointer, String code, String detail) {
        return new Violation(In.BODY, pointer, code, detail);
    }

    public static Violation parameter(String name, String code, String detail) {
        return new Violation(In.PARAMETER, name, code, detail);
    }

    public static Violation header(String name, String code, String detail) {
        return new Violation(In.HEADER, name, code, detail);
    }

    /** Leaves out the detail, which a message template may have filled with the rejected value. */
    @Override
    public String toString() {
        return "Violation[" + (name.isEmpty() ? "body" : name) + " " + code + "]";
    }
}
