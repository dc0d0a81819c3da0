package dev.handled.internal.exception;

import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Reads private fields of other libraries by reflection. */
public final class PrivateFields {

    private PrivateFields() {}

    /** Returns the field's value, or null if the field is missing or inaccessible. */
    public static @Nullable Object read(Object owner, String name) {
        Field field = open(owner, name);
        return field != null ? ReflectionUtils.getField(field, owner) : null;
    }

    /** Whether the field is null. Returns false if it is missing or inaccessible. */
    public static boolean isNull(Object owner, String name) {
        return open(owner, name) != null && read(owner, name) == null;
    }

    private static @Nullable Field open(Object owner, String name) {
        Field field = ReflectionUtils.findField(owner.getClass(), name);
        return field != null && field.trySetAccessible() ? field : null;
    }
}
