package dev.handled.autoconfigure;

import dev.handled.HandleRegistry;
import dev.handled.handles.upstream.UpstreamRule;
import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.model.CodeRenames;
import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.settings.HandledProperties;
import dev.handled.outcome.FailureReporter;
import dev.handled.outcome.OutcomeResolver;
import dev.handled.retry.Retrier;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportRuntimeHints;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/**
 * Auto-configures the beans that need no web stack, such as the {@link HandleRegistry}, the {@link FailureReporter} and
 * the {@link Retrier}.
 *
 * <p>Spring Boot applies this auto-configuration, so applications do not need to refer to it.
 *
 * @since 0.1.0
 */
@AutoConfiguration
@ConditionalOnBooleanProperty(name = "handled.enabled", matchIfMissing = true)
@EnableConfigurationProperties(HandledProperties.class)
@ImportRuntimeHints(HandledRuntimeHints.class)
@Import(FeatureImports.Core.class)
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
    DefaultProblemCatalog handledCatalog(
            RegistryAssembly assembly,
            HandleRegistry registry,
            HandledProperties properties,
            ConfigurableApplicationContext context) {
        return new DefaultProblemCatalog(
                assembly::declared,
                registry,
                CodesSetting.parse(properties.getCodes(), context.getEnvironment()),
                context);
    }

    @Bean
    CodeRenames handledCodeRenames(DefaultProblemCatalog catalog) {
        return catalog.renames();
    }

    /** Registers the alias {@code handleRegistry}, unless the application has a bean of that name. */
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
    FailureReporter handledFailureReporter(HandledProperties properties) {

        int traces = properties.getTracesPerMinute();
        if (traces < 1 && traces != -1) {
            throw new InvalidConfigurationException(
                    "handled.traces-per-minute is " + traces
                            + ", so no failure would ever be logged with its stack trace.",
                    "Set it to 1 or more, or remove it to log every trace.");
        }

        FailureReporter reporter = new FailureReporter(
                        LogLevels.byStatus(properties.getLogLevels()), outcome -> {}, traces)
                .withStackTracesFor(properties.getStackTraces().stream()
                        .filter(StringUtils::hasText)
                        .flatMap(text -> LogLevels.statuses(text.strip(), "handled.stack-traces has").stream())
                        .collect(Collectors.toSet()));
        Boolean escape = properties.getEscapeLoggedExceptions();
        return escape != null ? reporter.escapingExceptions(escape) : reporter;
    }

    @Bean
    OutcomeResolver handledOutcomeResolver(
            RegistryAssembly assembly, HandleRegistry registry, FailureReporter reporter, BeanFactory beans) {
        return new OutcomeResolver(assembly.decider(registry), reporter, beans);
    }

    /** Lazy, since it builds a JSON mapper and only a handle pack needs it. */
    @Bean
    @Lazy
    UpstreamRule handledUpstreamRule(RegistryAssembly assembly) {
        return assembly.upstreamRule();
    }

    @Bean
    @ConditionalOnMissingBean
    @Lazy(false)
    Retrier handledRetrier(HandleRegistry registry, HandledProperties properties, Environment environment) {
        HandledProperties.Retry retry = properties.getRetry();
        try {
            Retrier.Builder retrier = Retrier.builder(registry)
                    .maxAttempts(retry.getMaxAttempts())
                    .backOff(retry.getInitialBackOff(), retry.getMaxBackOff());
            // A budget that the application has chosen also replaces the client policy's shorter one.
            if (Binder.get(environment)
                    .bind("handled.retry.budget", String.class)
                    .isBound()) {
                retrier.budget(retry.getBudget());
            }
            return retrier.build();
        } catch (IllegalArgumentException refused) {
            throw new InvalidConfigurationException(
                    "handled.retry is not valid: " + refused.getMessage() + ".",
                    "Correct that setting, or remove it to get the default.");
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.graphql.execution.GraphQlSource")
    static class GraphQl {

        @Bean
        @Order(Ordered.HIGHEST_PRECEDENCE)
        GraphQlResultUnwrapper handledGraphQlResults(HandledProperties properties) {
            return new GraphQlResultUnwrapper(properties.getGraphql().isEnabled());
        }

        @Bean
        @ConditionalOnBooleanProperty(name = "handled.graphql.enabled", havingValue = false, matchIfMissing = true)
        ResultMethodCheck handledGraphQlResultCheck(ConfigurableListableBeanFactory beans) {
            return new ResultMethodCheck(beans, "handled.graphql.enabled", Set.of("SchemaMapping", "BatchMapping"));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.ai.tool.ToolCallback")
    @ConditionalOnBooleanProperty(name = "handled.ai.enabled", havingValue = false, matchIfMissing = true)
    static class AiTools {

        @Bean
        ResultMethodCheck handledToolResultCheck(ConfigurableListableBeanFactory beans) {
            return new ResultMethodCheck(beans, "handled.ai.enabled", Set.of("McpTool", "Tool"));
        }
    }
}
