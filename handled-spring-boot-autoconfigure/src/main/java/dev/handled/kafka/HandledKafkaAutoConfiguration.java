package dev.handled.kafka;

import dev.handled.HandleRegistry;
import dev.handled.outcome.OutcomeResolver;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.core.ProducerFactory;
import org.springframework.kafka.listener.CommonErrorHandler;
import org.springframework.kafka.transaction.KafkaAwareTransactionManager;
import org.springframework.util.Assert;

/** Declares the error handler that Boot gives to its listener container factory. */
@AutoConfiguration
@ConditionalOnClass(name = "org.springframework.kafka.listener.CommonErrorHandler")
@ConditionalOnBooleanProperty(name = "handled.enabled", matchIfMissing = true)
@ConditionalOnBooleanProperty("handled.kafka.enabled")
final class HandledKafkaAutoConfiguration {

    private static final Log LOG = LogFactory.getLog("dev.handled.kafka");

    /** Returns null beside a transaction manager: a handler that recovers makes the container commit the failed attempt's sends. */
    @Bean
    @ConditionalOnMissingBean
    @Nullable
    CommonErrorHandler handledKafkaErrorHandler(
            OutcomeResolver resolver, HandleRegistry registry, ApplicationContext context) {
        if (usesTransactions(context)) {
            LOG.warn(
                    "handled.kafka.enabled has no effect beside a Kafka transaction manager. Failed records are left to the container's AfterRollbackProcessor.");
            return null;
        }
        ConsumerFactory<?, ?> consumers = factory(ConsumerFactory.class, context);
        Assert.state(
                !"true"
                        .equalsIgnoreCase(String.valueOf(
                                consumers.getConfigurationProperties().get(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG))),
                "handled.kafka.enabled cannot keep a failed record from being committed while enable.auto.commit is true. Remove spring.kafka.consumer.enable-auto-commit.");
        RedeliveryPolicy policy =
                Binder.get(context.getEnvironment()).bindOrCreate("handled.kafka", RedeliveryPolicy.class);
        return new OutcomeErrorHandler(new FailedRecords(
                resolver,
                registry,
                policy,
                new DeadLetterPublisher(consumers, factory(ProducerFactory.class, context))));
    }

    @Bean
    ContainerSetup handledKafkaSetup(ApplicationContext context) {
        return new ContainerSetup(context, usesTransactions(context));
    }

    private static boolean usesTransactions(ApplicationContext context) {
        return context.getBeanNamesForType(KafkaAwareTransactionManager.class).length > 0;
    }

    /** Only a factory's connection settings are used, so among several the first will do. */
    private static <T> T factory(Class<T> type, ApplicationContext context) {
        ObjectProvider<T> all = context.getBeanProvider(type);
        return all.getIfUnique(() -> all.orderedStream()
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("handled.kafka.enabled needs a " + type.getSimpleName()
                        + " bean. Add spring-boot-starter-kafka.")));
    }
}
