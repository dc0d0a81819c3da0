package dev.handled.graphql;

import dev.handled.outcome.OutcomeResolver;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.graphql.autoconfigure.GraphQlSourceBuilderCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.graphql.execution.DataFetcherExceptionResolver;
import org.springframework.graphql.execution.SubscriptionExceptionResolver;
import org.springframework.util.function.SingletonSupplier;

/** Declares the customizer that adds the starter to Boot's {@code GraphQlSource}. */
@AutoConfiguration
@ConditionalOnClass(name = "org.springframework.boot.graphql.autoconfigure.GraphQlSourceBuilderCustomizer")
@ConditionalOnBooleanProperty(name = "handled.enabled", matchIfMissing = true)
@ConditionalOnBooleanProperty("handled.graphql.enabled")
final class HandledGraphQlAutoConfiguration {

    @Bean
    GraphQlSourceBuilderCustomizer handledGraphQlErrors(
            ObjectProvider<OutcomeResolver> resolver,
            ObjectProvider<DataFetcherExceptionResolver> forFields,
            ObjectProvider<SubscriptionExceptionResolver> forSubscriptions) {
        return new ProblemSourceCustomizer(
                new GraphQlErrors(SingletonSupplier.of(resolver::getObject)), forFields, forSubscriptions);
    }
}
