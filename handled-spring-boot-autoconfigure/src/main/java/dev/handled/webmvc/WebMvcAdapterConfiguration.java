package dev.handled.webmvc;

import dev.handled.http.ProblemRenderer;
import jakarta.servlet.DispatcherType;
import java.util.EnumSet;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.LocaleResolver;

/** The beans of the Spring MVC adapter. The auto-configuration imports it; an application has no need to. */
@Configuration(proxyBeanMethods = false)
public final class WebMvcAdapterConfiguration {

    WebMvcAdapterConfiguration() {}

    @Bean
    ProblemWriter handledProblemWriter(ProblemRenderer renderer, ApplicationContext context) {
        ObjectProvider<LocaleResolver> locales = context.getBeanProvider(LocaleResolver.class);
        return new ProblemWriter(
                renderer,
                new ErrorPages(context),
                SingletonSupplier.of(() -> Optional.ofNullable(locales.getIfUnique())));
    }

    @Bean
    ProblemAdvice handledProblemAdvice(ProblemWriter writer, ApplicationContext context) {
        return new ProblemAdvice(writer, new OtherResolvers(context));
    }

    @Bean
    FirstResolver handledFirstResolver(ProblemWriter writer, ProblemAdvice advice, ApplicationContext context) {
        return new FirstResolver(
                writer, advice, SingletonSupplier.of(() -> new OwnHandlers(OtherResolvers.all(context))));
    }

    @Bean
    FilterRegistrationBean<ProblemFilter> handledProblemFilter(ProblemWriter writer) {
        FilterRegistrationBean<ProblemFilter> registration = new FilterRegistrationBean<>(new ProblemFilter(writer));
        registration.setDispatcherTypes(EnumSet.of(DispatcherType.REQUEST, DispatcherType.ASYNC, DispatcherType.ERROR));
        // Just inside the observation filter, which thus records the status that we give.
        registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 2);
        return registration;
    }

    @Bean
    static BeanPostProcessor handledResultSupport(ObjectProvider<ProblemWriter> writer) {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                ResultReturnValueHandler.install(bean, writer::getObject);
                return bean;
            }
        };
    }
}
