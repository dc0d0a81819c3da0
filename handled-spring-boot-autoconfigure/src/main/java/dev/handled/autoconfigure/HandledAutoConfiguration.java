package dev.handled.autoconfigure;

import dev.handled.HandleRegistry;
import dev.handled.internal.ConfigurationMistake;
import dev.handled.internal.actuator.ErrorCounter;
import dev.handled.internal.actuator.HandledEndpoint;
import dev.handled.internal.catalog.Catalog;
import dev.handled.internal.sentry.SentryEvents;
import dev.handled.internal.settings.HandledProperties;
import dev.handled.internal.settings.KnownKeys;
import dev.handled.internal.settings.LogLevels;
import dev.handled.internal.transactions.TransactionSetting;
import dev.handled.outcome.FailureReporter;
import dev.handled.outcome.Outcome;
import dev.handled.retry.Retrier;
import java.util.function.Consumer;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** Sets up the registry, the reporter and the retrier, which need no web stack. */
@AutoConfiguration
@ConditionalOnBooleanProperty(name = "handled.enabled", matchIfMissing = true)
@EnableConfigurationProperties(HandledProperties.class)
@ImportRuntimeHints(HandledRuntimeHints.class)
public final class HandledAutoConfiguration {

    HandledAutoConfiguration() {}

    @Bean
    RegistryAssembly handledRegistryAssembly(
            ConfigurableListableBeanFactory beans, HandledProperties properties, Environment environment) {
        KnownKeys.check(environment);
        return new RegistryAssembly(beans, properties);
    }

    @Bean
    @ConditionalOnMissingBean
    HandleRegistry handledRegistry(RegistryAssembly assembly) {
        return assembly.registry();
    }

    @Bean
    Catalog handledCatalog(RegistryAssembly assembly, HandleRegistry registry, ConfigurableApplicationContext context) {
        return new Catalog(assembly::declared, registry, context);
    }

    /** The registry also answers to {@code handleRegistry}, unless the application has a bean of that name. */
    @Bean
    static BeanFactoryPostProcessor handledRegistryAlias() {
        return beans -> {
            if (beans.containsBeanDefinition("handledRegistry") && !beans.containsBean("handleRegistry")) {
                beans.registerAlias("handledRegistry", "handleRegistry");
            }
        };
    }

    @Bean
    @ConditionalOnMissingBean
    @Lazy(false)
    FailureReporter handledFailureReporter(HandledProperties properties, BeanFactory beans) {
        boolean metrics = ClassUtils.isPresent(
                "io.micrometer.core.instrument.MeterRegistry", getClass().getClassLoader());

        int traces = properties.getTracesPerMinute();
        if (traces < 1 && traces != -1) {
            throw new ConfigurationMistake(
                    "handled.traces-per-minute is " + traces + ", so a repeat would have no trace to refer to.",
                    "Set it to 1 or more, or remove it to log every trace.");
        }
        Consumer<Outcome> told = metrics ? new ErrorCounter(beans) : outcome -> {};
        FailureReporter reporter = new FailureReporter(
                LogLevels.byStatus(properties.getLogLevels()),
                beans.containsBean(Sentry.NAME) ? told.andThen(Sentry.listener(beans)) : told,
                traces);
        Boolean escape = properties.getEscapeLoggedExceptions();
        return escape != null ? reporter.escapingExceptions(escape) : reporter;
    }

    @Bean
    @ConditionalOnMissingBean
    @Lazy(false)
    Retrier handledRetrier(HandleRegistry registry, HandledProperties properties) {
        HandledProperties.Retry retry = properties.getRetry();
        try {
            return Retrier.builder(registry)
                    .maxAttempts(retry.getMaxAttempts())
                    .budget(retry.getBudget())
                    .backOff(retry.getInitialBackOff(), retry.getMaxBackOff())
                    .build();
        } catch (IllegalArgumentException refused) {
            throw new ConfigurationMistake(
                    "handled.retry is not valid: " + refused.getMessage() + ".",
                    "Correct that setting, or remove it to get the default.");
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "io.sentry.spring.boot4.SentryAutoConfiguration")
    static class Sentry {

        static final String NAME = "handledSentryEvents";

        /** A reporter of the application's would not tell Sentry, so none of Sentry's own events may be dropped. */
        @Bean(NAME)
        @ConditionalOnMissingBean(FailureReporter.class)
        SentryEvents handledSentryEvents(ObjectProvider<HandleRegistry> registry) {
            return new SentryEvents(registry::getObject);
        }

        static Consumer<Outcome> listener(BeanFactory beans) {
            return beans.getBean(NAME, SentryEvents.class)::capture;
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = "org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint")
    static class Endpoint {

        @Bean
        @ConditionalOnAvailableEndpoint
        HandledEndpoint handledEndpoint(HandleRegistry registry, Catalog catalog) {
            return new HandledEndpoint(registry, catalog);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.transaction.interceptor.TransactionInterceptor")
    static class Transactions {

        @Bean
        static TransactionSetting handledTransactionSetting() {
            return new TransactionSetting();
        }
    }
}
