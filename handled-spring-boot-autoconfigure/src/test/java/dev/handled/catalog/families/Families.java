package dev.handled.catalog.families;

import dev.handled.catalog.AsProblem;
import dev.handled.property.ErrorKind;

/** Families of errors, some with a case that was forgotten. */
public final class Families {

    private Families() {}

    public sealed interface Payment {
        @AsProblem(status = 402)
        record Declined() implements Payment {}

        record Forgotten() implements Payment {}
    }

    public enum Partly {
        @AsProblem(kind = ErrorKind.CONFLICT)
        DECLARED,
        FORGOTTEN
    }

    @AsProblem(kind = ErrorKind.CONFLICT)
    public enum Wholly {
        ONE,
        OTHER
    }

    public sealed interface Shape {
        record Circle() implements Shape {}
    }

    public enum Colour {
        RED
    }
}
