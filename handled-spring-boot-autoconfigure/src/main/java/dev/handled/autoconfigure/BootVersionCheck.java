package dev.handled.autoconfigure;

import dev.handled.internal.model.InvalidConfigurationException;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Fails start-up on Boot 3 or older with a clear message, before a starter class causes a {@code LinkageError}. This
 * class must use only APIs that those versions have.
 */
final class BootVersionCheck implements ApplicationContextInitializer<ConfigurableApplicationContext> {

    @Override
    public void initialize(ConfigurableApplicationContext context) {
        String version = SpringBootVersion.getVersion();
        if (version != null
                && version.matches("[123]\\..*")
                && !"false".equalsIgnoreCase(context.getEnvironment().getProperty("handled.enabled"))) {
            throw new InvalidConfigurationException(
                    "The handled starter needs Spring Boot 4, but this application runs on Spring Boot " + version
                            + ".",
                    "Upgrade Spring Boot, remove the starter, or set handled.enabled=false.");
        }
    }
}
