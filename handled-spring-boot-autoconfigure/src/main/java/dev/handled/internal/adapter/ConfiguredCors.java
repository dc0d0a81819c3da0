package dev.handled.internal.adapter;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.web.cors.reactive.CorsConfigurationSource;
import org.springframework.web.cors.reactive.UrlBasedCorsConfigurationSource;
import org.springframework.web.reactive.config.CorsRegistry;
import org.springframework.web.reactive.config.WebFluxConfigurer;

/**
 * Collects the path-based CORS rules from the {@code WebFluxConfigurer} beans, because a reactive handler mapping does
 * not expose them.
 */
public final class ConfiguredCors extends CorsRegistry {

    private ConfiguredCors() {}

    public static CorsConfigurationSource of(BeanFactory beans) {
        ConfiguredCors registry = new ConfiguredCors();
        beans.getBeanProvider(WebFluxConfigurer.class)
                .orderedStream()
                .forEach(configurer -> configurer.addCorsMappings(registry));
        UrlBasedCorsConfigurationSource source = new UrlBasedCorsConfigurationSource();
        source.setCorsConfigurations(registry.getCorsConfigurations());
        return source;
    }
}
