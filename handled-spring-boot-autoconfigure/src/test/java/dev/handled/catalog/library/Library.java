package dev.handled.catalog.library;

import dev.handled.catalog.AsProblem;
import dev.handled.property.ErrorKind;

/** Lies outside the packages that are scanned. */
public final class Library {

    private Library() {}

    @AsProblem(kind = ErrorKind.CONFLICT, code = "of_a_library")
    public abstract static class Base extends RuntimeException {}
}
