package dev.handled.actuate;

import dev.handled.HandleRegistry;
import dev.handled.internal.catalog.DefaultProblemCatalog;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Adds the actuator endpoint {@code handled}. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(
        name = "org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint")
final class EndpointConfiguration {

    @Bean
    @ConditionalOnAvailableEndpoint
    HandledEndpoint handledEndpoint(HandleRegistry registry, DefaultProblemCatalog catalog) {
        return new HandledEndpoint(registry, catalog);
    }
}
