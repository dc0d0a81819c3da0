package dev.handled.internal.exception;

import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Reads what a library keeps to itself. */
public final class PrivateFields {

    private PrivateFields() {}

    /** Returns null where the field is gone or closed. */
    public static @Nullable Object read(Object owner, String name) {
        Field field = open(owner, name);
        return field != null ? ReflectionUtils.getField(field, owner) : null;
    }

    /** Returns false where the field is gone or closed. */
    public static boolean isNull(Object owner, String name) {
        return open(owner, name) != null && read(owner, name) == null;
    }

    private static @Nullable Field open(Object owner, String name) {
        Field field = ReflectionUtils.findField(owner.getClass(), name);
        return field != null && field.trySetAccessible() ? field : null;
    }
}
