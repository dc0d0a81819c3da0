package dev.handled.internal.model;

/** Fails start-up with a description of the invalid configuration and how to fix it. */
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
