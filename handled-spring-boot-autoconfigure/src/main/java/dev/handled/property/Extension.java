package dev.handled.property;

import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * An extra JSON field of the problem body, serialized with the application's JSON mapper. An extension that has the
 * name of a standard field, or cannot be serialized, is omitted and logged once.
 *
 * <pre>{@code
 * Problem.of(ErrorKind.RULE_VIOLATED).with(new Extension("balance", 30))
 * }</pre>
 *
 * <p>An extension that holds an exception at any depth is omitted too. The {@code code} property of Spring's
 * {@code ErrorResponse} is not an extension, but becomes the code.
 *
 * @since 0.1.0
 */
public record Extension(String name, @Nullable Object value) {

    public Extension {
        Assert.hasText(name, "An extension's name must not be blank");
    }
}
