package dev.handled.internal.adapter;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.web.cors.reactive.CorsConfigurationSource;
import org.springframework.web.cors.reactive.UrlBasedCorsConfigurationSource;
import org.springframework.web.reactive.config.CorsRegistry;
import org.springframework.web.reactive.config.WebFluxConfigurer;

/** A reactive mapping does not show its CORS rules by path, so the configurers are asked for them again. */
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
