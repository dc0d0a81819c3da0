package dev.handled.property;

import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * One more member of the problem body, written with the application's JSON mapper. One that has the name of a standard
 * member, or cannot be written, is left out and logged once.
 */
public record Extension(String name, @Nullable Object value) {

    public Extension {
        Assert.hasText(name, "An extension's name must not be blank");
    }
}
