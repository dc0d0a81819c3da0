package dev.handled.internal.model;

/** The names of the starter's beans that another package has to recognise. */
public final class BeanNames {

    /** The starter's own {@code @ControllerAdvice}. */
    public static final String ADVICE = "handledProblemAdvice";

    private BeanNames() {}
}
