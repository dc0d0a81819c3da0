package dev.handled.internal.model;

/** Stops start-up, and says what is wrong and how to mend it. */
public final class InvalidConfigurationException extends IllegalStateException {

    private static final long serialVersionUID = 1L;

    public final String description;
    public final String action;

    public InvalidConfigurationException(String description, String action) {
        super(description + " " + action);
        this.description = description;
        this.action = action;
    }
}
