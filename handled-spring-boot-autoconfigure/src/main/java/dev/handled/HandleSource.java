package dev.handled;

/**
 * Identifies the handle that supplied a property, as in an {@link Explanation} or an outcome:
 *
 * <pre>{@code
 * String name = outcome.decidedBy().map(HandleSource::name).orElse("none");
 * }</pre>
 *
 * @param name the name of the bean, mapping or built-in handle
 * @param property the type of property that it supplies
 * @param errorType the errors it is asked about; {@code Throwable} unless it was made by {@link Handle#on}
 * @param builtIn whether it is a library's default, which ranks after everything that the application declares
 * @since 0.1.0
 */
public record HandleSource(String name, Class<?> property, Class<?> errorType, boolean builtIn) {

    /** The error itself: what it is, lists or returns as a handle. */
    public static final HandleSource ITSELF = new HandleSource("itself", Object.class, Object.class, false);
}
