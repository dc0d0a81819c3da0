package dev.handled.catalog.docs;

import dev.handled.internal.settings.HandledProperties;
import java.util.Objects;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.StringUtils;
import org.springframework.web.context.WebApplicationContext;

/** Serves the catalogue pages when {@code handled.catalog.path} is set. */
@Configuration(proxyBeanMethods = false)
@Conditional(CatalogConfiguration.HasPath.class)
final class CatalogConfiguration {

    /** Unlike {@code @ConditionalOnProperty}, treats an empty value as not set. */
    static final class HasPath implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return StringUtils.hasText(context.getEnvironment().getProperty("handled.catalog.path"));
        }
    }

    private static CatalogPages pages(Supplier<String> basePath, ApplicationContext context) {
        HandledProperties properties = context.getBean(HandledProperties.class);
        return new CatalogPages(properties.getCatalog().getPath(), basePath, properties.getTypeBaseUri(), context);
    }

    private static String prefix(String key, ApplicationContext context) {
        String path = StringUtils.trimTrailingCharacter(
                context.getEnvironment().getProperty(key, "").strip(), '/');
        return path.isEmpty() || path.startsWith("/") ? path : "/" + path;
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class Servlet {

        @Bean
        @Lazy(false)
        CatalogScope handledCatalogScope(ApplicationContext context) {
            return new CatalogScope(() -> ServletRoutes.ofControllers(context), context);
        }

        @Bean
        @Lazy(false)
        CatalogPages handledCatalogPages(WebApplicationContext context) {
            return pages(
                    () -> Objects.requireNonNull(context.getServletContext()).getContextPath()
                            + prefix("spring.mvc.servlet.path", context),
                    context);
        }

        @Bean
        org.springframework.web.servlet.HandlerMapping handledCatalogRoutes(CatalogPages pages, BeanFactory beans) {
            return ServletRoutes.of(pages, beans);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class Reactive {

        @Bean
        @Lazy(false)
        CatalogScope handledCatalogScope(ApplicationContext context) {
            return new CatalogScope(() -> ReactiveRoutes.ofControllers(context), context);
        }

        @Bean
        @Lazy(false)
        CatalogPages handledCatalogPages(ApplicationContext context) {
            return pages(() -> prefix("spring.webflux.base-path", context), context);
        }

        @Bean
        org.springframework.web.reactive.HandlerMapping handledCatalogRoutes(CatalogPages pages, BeanFactory beans) {
            return ReactiveRoutes.of(pages, beans);
        }
    }
}
