package dev.handled.webmvc;

import dev.handled.http.ProblemRenderer;
import dev.handled.internal.http.BodyEncoder;
import dev.handled.internal.text.ErrorEvent;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.util.Optional;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.LocaleResolver;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * The beans of the Spring MVC adapter. The auto-configuration imports it; applications do not need it.
 *
 * @since 0.1.0
 */
@Configuration(proxyBeanMethods = false)
@Import(UnhandledExceptionsConfiguration.class)
public final class WebMvcAdapterConfiguration {

    WebMvcAdapterConfiguration() {}

    @Bean
    ProblemWriter handledProblemWriter(ProblemRenderer renderer, ApplicationContext context) {
        ObjectProvider<LocaleResolver> locales = context.getBeanProvider(LocaleResolver.class);
        return new ProblemWriter(
                renderer,
                new ErrorPages(context),
                new ServletCors(context),
                SingletonSupplier.of(() -> Optional.ofNullable(locales.getIfUnique())));
    }

    @Bean
    BodyEncoder handledBodyEncoder(ObjectProvider<RequestMappingHandlerAdapter> adapters) {
        return new ConverterBodyEncoder(adapters);
    }

    @Bean(ProblemAdvice.NAME)
    ProblemAdvice handledProblemAdvice(ProblemWriter writer) {
        return new ProblemAdvice(new DispatcherFailureHandler(() -> writer));
    }

    @Bean
    static BeanFactoryPostProcessor handledAdvicePlacement() {
        return ProblemAdvice::removeIfNotLast;
    }

    @Bean
    ProblemResolver handledFirstResolver(ProblemWriter writer) {
        return new ProblemResolver(-1, new DispatcherFailureHandler(() -> writer)::first); // just ahead of Spring's own
    }

    @Bean
    ProblemResolver handledLastResolver(ProblemWriter writer) {
        return new ProblemResolver(Ordered.LOWEST_PRECEDENCE, new DispatcherFailureHandler(() -> writer)::last);
    }

    @Bean
    ProblemConfigurer handledWebMvcConfigurer(ObjectProvider<ProblemWriter> writer, ListableBeanFactory beans) {
        return new ProblemConfigurer(writer::getObject, beans);
    }

    @Bean
    static ProblemPostProcessor handledWebMvcPostProcessor(ObjectProvider<ProblemWriter> writer) {
        return new ProblemPostProcessor(writer::getObject);
    }

    @Bean
    InternalFilterRegistration<OutermostErrorFilter> handledOutermostFilter(ProblemWriter writer) {
        return new InternalFilterRegistration.Foremost<>(new OutermostErrorFilter(writer));
    }

    /** It is registered after the observation filter, whose order it shares. */
    @Bean
    InternalFilterRegistration<ProblemFilter> handledProblemFilter(ProblemWriter writer) {
        return new InternalFilterRegistration<>(
                new ProblemFilter(writer),
                InternalFilterRegistration.OBSERVATION,
                DispatcherType.REQUEST,
                DispatcherType.ASYNC);
    }

    @Bean
    InternalFilterRegistration<ErrorDispatchFilter> handledErrorDispatchFilter(ProblemWriter writer) {
        return new InternalFilterRegistration<>(
                new ErrorDispatchFilter(writer), InternalFilterRegistration.OBSERVATION, DispatcherType.ERROR);
    }

    @Bean
    InternalFilterRegistration<ErrorPageResponseWrapper.Arrival> handledErrorPageFilter() {
        return new InternalFilterRegistration<>(
                new ErrorPageResponseWrapper.Arrival(), Ordered.LOWEST_PRECEDENCE, DispatcherType.ERROR);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.security.core.AuthenticationException")
    static class Security {

        @Bean
        AuthenticationFailureRecorder handledFailedSignIns() {
            return new AuthenticationFailureRecorder();
        }

        @Configuration(proxyBeanMethods = false)
        @ConditionalOnClass(name = "org.springframework.security.config.annotation.web.builders.HttpSecurity")
        static class FilterChains {

            /** It comes first, since a configurer takes the manager as it is when its own turn comes. */
            @Bean
            @Order(Ordered.HIGHEST_PRECEDENCE)
            Customizer<HttpSecurity> handledAuthenticationManagers() {
                return http -> http.with(new AuthenticationManagerWatcher()).with(new BasicEntryPointWatcher());
            }
        }
    }

    @Bean
    @ConditionalOnProperty(ErrorEvent.SETTING)
    InternalFilterRegistration<Filter> handledEventStreams(Environment environment) {
        Filter filter = ErrorEvent.in(environment)
                .<Filter>map(EventStreamFilter::new)
                .orElse((request, response, chain) -> chain.doFilter(request, response));
        return new InternalFilterRegistration<>(filter, Ordered.LOWEST_PRECEDENCE, DispatcherType.REQUEST);
    }
}
