package dev.handled.internal.model;

import dev.handled.internal.exception.OptionalTypes;
import java.util.List;
import java.util.function.Predicate;

/** Recognises a handle's result that looks like a status, but is only a property like any other. */
public final class StatusLookalikes {

    public static final String HINT = "gives no status; return an HttpStatus, an ErrorKind or a Problem";

    private static final Predicate<Class<?>> TYPES =
            OptionalTypes.extending("java.lang.Integer", "org.springframework.http.ResponseEntity");

    private StatusLookalikes() {}

    public static boolean areAllOf(List<Object> properties) {
        return properties.size() == 1 && TYPES.test(properties.get(0).getClass());
    }
}
