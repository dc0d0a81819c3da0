package dev.handled.internal.exception;

import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Recognises the types of optional libraries by name, and so links none of them. */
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
