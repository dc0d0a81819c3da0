package dev.handled.internal.http;

import org.jspecify.annotations.Nullable;

/** Leads from a problem to its page in the catalogue. */
@FunctionalInterface
public interface TypeLinks {

    /** Returns null where the catalogue has no such page. */
    @Nullable
    String of(String code, int status);
}
