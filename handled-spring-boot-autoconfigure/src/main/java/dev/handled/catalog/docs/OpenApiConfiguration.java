package dev.handled.catalog.docs;

import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.settings.HandledProperties;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Adds the problems to springdoc's document. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springdoc.core.customizers.GlobalOpenApiCustomizer")
@ConditionalOnBooleanProperty("handled.openapi.enabled")
final class OpenApiConfiguration {

    @Bean
    OperationProblems handledOperationProblems(
            DefaultProblemCatalog catalog, ApplicationContext context, HandledProperties properties) {
        return new OperationProblems(
                catalog, context, properties.getTypeBaseUri(), CatalogConfiguration.sendsProblems(context));
    }

    @Bean
    ProblemOpenApi handledOpenApi(ListableBeanFactory beans) {
        return new ProblemOpenApi(CatalogConfiguration.sendsProblems(beans));
    }
}
