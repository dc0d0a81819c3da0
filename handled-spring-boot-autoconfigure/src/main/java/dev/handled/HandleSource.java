package dev.handled;

/**
 * Describes who gives an answer.
 *
 * @param name the bean name, mapping or built-in handle
 * @param property the type that it answers with
 * @param errorType the errors it is asked about; {@code Throwable} unless it was made by {@link Handle#on}
 * @param builtIn whether it is a library's default, which ranks after everything that the application declares
 */
public record HandleSource(String name, Class<?> property, Class<?> errorType, boolean builtIn) {

    /** The error's own answers: what it is, lists or handles. */
    public static final HandleSource ITSELF = new HandleSource("itself", Object.class, Object.class, false);
}
