package dev.handled.internal.exception;

/** Tells where an exception was made, for types that mean different things in different places. Only its stack knows. */
public final class ExceptionOrigins {

    private ExceptionOrigins() {}

    /** Whether a Spring project made this, and not the application, which may use the very same class. */
    public static boolean isFramework(Throwable error) {
        String type = error.getClass().getName();
        return isSprings(type)
                && StackFrames.maker(error, type::equals)
                        .map(ExceptionOrigins::isSprings)
                        .orElse(true);
    }

    public static boolean isSprings(String className) {
        return className.startsWith("org.springframework.") && !className.startsWith("org.springframework.samples.");
    }

    /** Whether this comes from the making of a bean, as a lazy one is made during a request. */
    public static boolean isBeanCreation(Throwable error) {
        return StackFrames.include(error, "org.springframework.beans.factory.");
    }

    public static boolean isDataBinder(Throwable error) {
        return StackFrames.include(error, "org.springframework.validation.DataBinder");
    }
}
