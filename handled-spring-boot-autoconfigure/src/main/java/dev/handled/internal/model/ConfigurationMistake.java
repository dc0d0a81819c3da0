package dev.handled.internal.model;

/** Stops start-up, and says what is wrong and how to mend it. */
public final class ConfigurationMistake extends IllegalStateException {

    private static final long serialVersionUID = 1L;

    public final String description;
    public final String mend;

    public ConfigurationMistake(String description, String mend) {
        super(description + " " + mend);
        this.description = description;
        this.mend = mend;
    }
}
