package dev.handled.catalog.unmeant;

import dev.handled.catalog.AsProblem;
import dev.handled.property.ErrorKind;

public interface Unmeant {

    @AsProblem(code = "forgot")
    record Forgot() {}

    enum Codes {
        @AsProblem(code = "forgot_too")
        FORGOT,
        @AsProblem(code = "meant", kind = ErrorKind.INTERNAL)
        MEANT
    }

    @AsProblem(code = "crashed", status = 500)
    record ByStatus() {}

    @AsProblem(code = "broken", kind = ErrorKind.INTERNAL)
    interface Broken {}

    record Inheriting() implements Broken {}
}
