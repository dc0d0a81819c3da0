package dev.handled.catalog.docs;

import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.http.ProblemTypeUris;
import dev.handled.internal.http.TypeLinks;
import dev.handled.internal.settings.HandledProperties;
import dev.handled.internal.text.MessageLookup;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.SpecVersion;
import org.springdoc.core.properties.SpringDocConfigProperties;
import org.springframework.beans.factory.BeanFactory;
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

    private final ErrorBodies bodies;

    OpenApiConfiguration(BeanFactory beans) {
        this.bodies = new ErrorBodies(beans);
    }

    @Bean
    OperationProblems handledOperationProblems(DefaultProblemCatalog catalog, ApplicationContext context) {
        return new OperationProblems(catalog, context, components -> responseFactory(components, context));
    }

    @Bean
    ProblemOpenApi handledOpenApi(DefaultProblemCatalog catalog, ApplicationContext context) {
        return new ProblemOpenApi(catalog, components -> responseFactory(components, context));
    }

    private ErrorResponseFactory responseFactory(Components components, ApplicationContext context) {
        HandledProperties properties = context.getBean(HandledProperties.class);
        SpecVersion version = context.getBeanProvider(SpringDocConfigProperties.class).stream()
                        .anyMatch(SpringDocConfigProperties::isOpenapi31)
                ? SpecVersion.V31
                : SpecVersion.V30;
        TypeLinks pages = context.getBeanProvider(TypeLinks.class).getIfUnique();
        return new ErrorResponseFactory(
                new ProblemSchemas(components, version, properties.isIncludeLimits()),
                bodies,
                new MessageLookup(context),
                entry -> ProblemTypeUris.type(entry.code(), entry.status(), properties.getTypeBaseUri(), pages));
    }
}
