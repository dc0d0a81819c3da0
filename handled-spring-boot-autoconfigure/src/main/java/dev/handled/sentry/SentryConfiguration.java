package dev.handled.sentry;

import dev.handled.HandleRegistry;
import dev.handled.outcome.FailureReporter;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Reports server errors to Sentry where its starter is present. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "io.sentry.spring.boot4.SentryAutoConfiguration")
final class SentryConfiguration {

    /** An application that has its own reporter keeps Sentry's own events unchanged. */
    @Bean
    @ConditionalOnMissingBean(FailureReporter.class)
    SentryEvents handledSentryEvents(ObjectProvider<HandleRegistry> registry) {
        return new SentryEvents(registry::getObject);
    }
}
