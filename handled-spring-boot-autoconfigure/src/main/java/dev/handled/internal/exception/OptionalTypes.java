package dev.handled.internal.exception;

import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Matches the types of optional libraries by name, so that none of their classes is loaded. */
public final class OptionalTypes {

    private OptionalTypes() {}

    /** Tests for these classes and their subclasses. */
    public static Predicate<Class<?>> extending(String... names) {
        Set<String> wanted = Set.of(names);
        ClassValue<Boolean> known = new ClassValue<>() {
            @Override
            protected Boolean computeValue(Class<?> type) {
                return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                        .map(Class::getName)
                        .anyMatch(wanted::contains);
            }
        };
        return known::get;
    }
}
