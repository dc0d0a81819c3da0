package dev.handled.internal.http;

import org.jspecify.annotations.Nullable;

/** Resolves the path of a problem's page in the catalogue. */
@FunctionalInterface
public interface TypeLinks {

    /** Returns null where the catalogue has no such page. */
    @Nullable
    String of(String code, int status);
}
