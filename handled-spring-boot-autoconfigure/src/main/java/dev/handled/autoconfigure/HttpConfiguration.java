package dev.handled.autoconfigure;

import dev.handled.HandleRegistry;
import dev.handled.http.ProblemFormat;
import dev.handled.http.ProblemRenderer;
import dev.handled.internal.json.ErrGuard;
import dev.handled.internal.json.Jackson2ErrGuard;
import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.settings.HandledProperties;
import dev.handled.outcome.FailureReporter;
import java.net.URI;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;

/** The beans that Spring MVC and WebFlux share. */
@Configuration(proxyBeanMethods = false)
@Import(FeatureImports.Web.class)
final class HttpConfiguration {

    @Bean
    @ConditionalOnMissingBean
    @Lazy(false)
    ProblemRenderer handledProblemRenderer(
            RegistryAssembly assembly,
            HandleRegistry registry,
            FailureReporter reporter,
            HandledProperties properties,
            BeanFactory beans) {
        String challenge = properties.getWwwAuthenticate().strip();
        if (!challenge.matches("[ -~]*")) {
            throw new InvalidConfigurationException(
                    "handled.www-authenticate holds a line break or another character that a header cannot carry.",
                    "Write it in one line of ASCII, as in Bearer realm=\"orders\".");
        }
        URI base = properties.getTypeBaseUri();
        if (base != null && !base.isAbsolute() && !base.toString().startsWith("/")) {
            throw new InvalidConfigurationException(
                    "handled.type-base-uri is '" + base + "', which clients would resolve against each request path.",
                    "Give an absolute URI, as in https://example.com/problems/.");
        }
        if (properties.isIncludeCauses()) {
            LogFactory.getLog(HandledAutoConfiguration.class)
                    .warn(
                            "handled.include-causes is on: error responses show exception classes and messages to every client");
        }
        ProblemRenderer.Settings settings = new ProblemRenderer.Settings(
                base, challenge, properties.getQuotaHeaders(), properties.isIncludeCauses());
        return new ProblemRenderer(assembly.decider(registry), reporter, settings, beans);
    }

    @Bean
    SmartInitializingSingleton handledFormatCheck(ListableBeanFactory beans) {
        return () -> {
            String[] formats = beans.getBeanNamesForType(ProblemFormat.class);
            if (formats.length > 1 && beans.getBeanProvider(ProblemFormat.class).getIfUnique() == null) {
                throw new InvalidConfigurationException(
                        "The beans " + String.join(" and ", formats)
                                + " are each a ProblemFormat, but a response has one body.",
                        "Keep one, which can choose by the request, or mark one @Primary.");
            }
        };
    }

    @Bean
    static AdviceCheck handledAdviceCheck() {
        return new AdviceCheck();
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "tools.jackson.databind.json.JsonMapper")
    static class Jackson {

        @Bean
        static BeanPostProcessor handledErrGuard() {
            return new BeanPostProcessor() {
                @Override
                public Object postProcessBeforeInitialization(Object bean, String name) {
                    return ErrGuard.addTo(bean); // before a test's spy or a proxy is put around it
                }
            };
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "com.fasterxml.jackson.databind.ObjectMapper")
    static class Jackson2 {

        @Bean
        static BeanPostProcessor handledErrGuardForJackson2() {
            return new BeanPostProcessor() {
                @Override
                public Object postProcessAfterInitialization(Object bean, String name) {
                    Jackson2ErrGuard.addTo(bean);
                    return bean;
                }
            };
        }
    }
}
