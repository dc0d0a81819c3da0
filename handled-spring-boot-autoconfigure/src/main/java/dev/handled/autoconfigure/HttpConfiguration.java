package dev.handled.autoconfigure;

import dev.handled.HandleRegistry;
import dev.handled.http.ProblemFormat;
import dev.handled.http.ProblemRenderer;
import dev.handled.internal.ConfigurationMistake;
import dev.handled.internal.catalog.Catalog;
import dev.handled.internal.checks.AdviceCheck;
import dev.handled.internal.json.ErrGuard;
import dev.handled.internal.json.Jackson2ErrGuard;
import dev.handled.internal.openapi.OperationProblems;
import dev.handled.internal.openapi.ProblemOpenApi;
import dev.handled.internal.servers.JettyRefusals;
import dev.handled.internal.servers.NettyRefusals;
import dev.handled.internal.servers.TomcatRefusals;
import dev.handled.internal.settings.HandledProperties;
import dev.handled.outcome.FailureReporter;
import java.net.URI;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.util.function.SingletonSupplier;

/** What both web stacks share. */
@Configuration(proxyBeanMethods = false)
@Import(CatalogConfiguration.class)
final class HttpConfiguration {

    static boolean sendsProblems(ListableBeanFactory beans) {
        return BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, ProblemFormat.class).length == 0;
    }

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
            throw new ConfigurationMistake(
                    "handled.www-authenticate holds a line break or another character that a header cannot carry.",
                    "Write it in one line of ASCII, as in Bearer realm=\"orders\".");
        }
        URI base = properties.getTypeBaseUri();
        if (base != null && !base.isAbsolute() && !base.toString().startsWith("/")) {
            throw new ConfigurationMistake(
                    "handled.type-base-uri is '" + base + "', which would mean something else on every path.",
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
                throw new ConfigurationMistake(
                        "The beans " + String.join(" and ", formats)
                                + " are each a ProblemFormat, but a reply has one body.",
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

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springdoc.core.customizers.GlobalOpenApiCustomizer")
    @ConditionalOnBooleanProperty("handled.openapi.enabled")
    static class OpenApi {

        @Bean
        OperationProblems handledOperationProblems(
                Catalog catalog, ApplicationContext context, HandledProperties properties) {
            return new OperationProblems(catalog, context, properties.getTypeBaseUri(), sendsProblems(context));
        }

        @Bean
        ProblemOpenApi handledOpenApi(ListableBeanFactory beans) {
            return new ProblemOpenApi(sendsProblems(beans));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = {
                "org.springframework.boot.tomcat.ConfigurableTomcatWebServerFactory",
                "org.apache.catalina.startup.Tomcat"
            })
    static class Tomcat {

        @Bean
        TomcatRefusals handledTomcatRefusals(ObjectProvider<ProblemRenderer> renderer) {
            return new TomcatRefusals(SingletonSupplier.of(renderer::getObject));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = {
                "org.springframework.boot.jetty.ConfigurableJettyWebServerFactory",
                "org.eclipse.jetty.server.Server"
            })
    static class Jetty {

        @Bean
        JettyRefusals handledJettyRefusals(ObjectProvider<ProblemRenderer> renderer) {
            return new JettyRefusals(SingletonSupplier.of(renderer::getObject));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = {
                "org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory",
                "reactor.netty.http.server.HttpServer"
            })
    static class Netty {

        @Bean
        NettyRefusals handledNettyRefusals(ObjectProvider<ProblemRenderer> renderer) {
            return new NettyRefusals(SingletonSupplier.of(renderer::getObject));
        }
    }
}
