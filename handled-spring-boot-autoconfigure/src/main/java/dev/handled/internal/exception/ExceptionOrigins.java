package dev.handled.internal.exception;

import java.util.Arrays;

/** Tells from the stack trace where an exception was created, for types whose meaning depends on who threw them. */
public final class ExceptionOrigins {

    private ExceptionOrigins() {}

    /** Whether Spring created this exception, rather than the application, which may throw the same class. */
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

    /** Whether the exception was thrown during bean creation, which for a lazy bean happens during a request. */
    public static boolean isBeanCreation(Throwable error) {
        return StackFrames.include(error, "org.springframework.beans.factory.");
    }

    public static boolean isDataBinder(Throwable error) {
        return StackFrames.include(error, "org.springframework.validation.DataBinder");
    }

    /** A server's codecs throw the same types as WebClient's. Only the checkpoint that WebClient adds tells them apart. */
    public static boolean isWebClientResponse(Throwable error) {
        return Arrays.stream(error.getSuppressed())
                .anyMatch(note -> String.valueOf(note.getMessage()).contains("[DefaultClientResponse]"));
    }
}
