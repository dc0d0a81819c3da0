package dev.handled.autoconfigure;

/** Stops start-up, and says what is wrong and how to mend it. */
final class ConfigurationMistake extends IllegalStateException {

    private static final long serialVersionUID = 1L;

    final String description;
    final String mend;

    ConfigurationMistake(String description, String mend) {
        super(description + " " + mend);
        this.description = description;
        this.mend = mend;
    }
}
