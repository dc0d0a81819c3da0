package dev.handled.autoconfigure;

import dev.handled.internal.model.InvalidConfigurationException;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/** Stops start-up on Boot 3 or older, before any class of the starter fails to link. It uses only what those have too. */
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
