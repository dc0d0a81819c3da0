package dev.handled.internal.settings;

/** Stops start-up, and says what is wrong and how to mend it. */
public final class ConfigurationMistake extends IllegalStateException {

    private static final long serialVersionUID = 1L;

    final String description;
    final String mend;

    public ConfigurationMistake(String description, String mend) {
        super(description + " " + mend);
        this.description = description;
        this.mend = mend;
    }
}
