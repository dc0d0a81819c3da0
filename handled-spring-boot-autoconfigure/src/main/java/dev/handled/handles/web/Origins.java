package dev.handled.handles.web;

import dev.handled.internal.Frames;

/** Tells where an exception was made, for types that mean different things in different places. Only its stack knows. */
final class Origins {

    private Origins() {}

    /** Whether a Spring project made this, and not the application, which may use the very same class. */
    static boolean isFramework(Throwable error) {
        String type = error.getClass().getName();
        if (!isSprings(type)) {
            return false;
        }
        for (StackTraceElement frame : error.getStackTrace()) {
            if (!frame.getClassName().equals(type)) { // past a factory method
                return isSprings(frame.getClassName());
            }
        }
        return true;
    }

    static boolean isSprings(String className) {
        return className.startsWith("org.springframework.") && !className.startsWith("org.springframework.samples.");
    }

    /** Whether this comes from the making of a bean, as a lazy one is made during a request. */
    static boolean isBeanCreation(Throwable error) {
        return Frames.include(error, "org.springframework.beans.factory.");
    }

    static boolean isDataBinder(Throwable error) {
        return Frames.include(error, "org.springframework.validation.DataBinder");
    }
}
