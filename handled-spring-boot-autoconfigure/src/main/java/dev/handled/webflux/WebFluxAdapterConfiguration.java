package dev.handled.webflux;

import dev.handled.http.ProblemRenderer;
import dev.handled.internal.http.BodyEncoder;
import dev.handled.internal.text.ErrorEvent;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.webflux.error.ErrorWebExceptionHandler;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.reactive.HandlerResultHandler;
import org.springframework.web.server.WebFilter;

/**
 * Declares the beans that write error responses on WebFlux. The auto-configuration imports this class, so applications
 * do not need it.
 *
 * @since 0.1.0
 */
@Configuration(proxyBeanMethods = false)
public final class WebFluxAdapterConfiguration {

    WebFluxAdapterConfiguration() {}

    @Bean
    ReactiveProblemWriter handledReactiveProblemWriter(ProblemRenderer renderer, ApplicationContext context) {
        return new ReactiveProblemWriter(
                renderer, SingletonSupplier.of(() -> HtmlErrorPages.of(context)), new ReactiveCors(context));
    }

    @Bean
    ProblemExceptionHandler handledProblemExceptionHandler(
            ReactiveProblemWriter writer, ObjectProvider<ErrorWebExceptionHandler> errorHandlers) {
        return new ProblemExceptionHandler(writer, errorHandlers);
    }

    @Bean
    @ConditionalOnProperty(ErrorEvent.SETTING)
    WebFilter handledEventStreams(ReactiveProblemWriter writer, ProblemRenderer renderer, Environment environment) {
        return EventStreamFilter.of(writer, renderer, environment);
    }

    @Bean
    BodyEncoder handledReactiveBodyEncoder(ObjectProvider<ServerCodecConfigurer> codecs) {
        return new CodecBodyEncoder(codecs);
    }

    @Bean
    ResultHandler handledResultHandler(ReactiveProblemWriter writer, ObjectProvider<HandlerResultHandler> handlers) {
        return new ResultHandler(writer, handlers);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "tools.jackson.databind.json.JsonMapper")
    static class Jackson {

        @Bean
        static BeanPostProcessor handledElementCounting() {
            return new BeanPostProcessor() {
                @Override
                public Object postProcessAfterInitialization(Object bean, String name) {
                    if (bean instanceof ServerCodecConfigurer codecs) {
                        ElementCountingDecoder.addTo(codecs);
                    }
                    return bean;
                }
            };
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.security.web.server.WebFilterChainProxy")
    static class Security {

        @Bean
        static AuthenticationFailureRecorder handledFailedSignIns() {
            return new AuthenticationFailureRecorder();
        }

        @Bean
        SecurityResponseFilter handledSecurityReplies(ReactiveProblemWriter writer) {
            return new SecurityResponseFilter(writer);
        }

        @Bean
        SecurityExceptionFilter handledSecurityDenials(ReactiveProblemWriter writer) {
            return new SecurityExceptionFilter(writer);
        }
    }
}
