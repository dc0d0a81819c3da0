package dev.handled.actuate;

import dev.handled.outcome.FailureReporter;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Counts failures where Micrometer is present. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "io.micrometer.core.instrument.MeterRegistry")
final class MetricsConfiguration {

    /**
     * Backs off for a custom {@link FailureReporter}, which gets its counter when it is built and would count each
     * failure twice.
     */
    @Bean
    @ConditionalOnMissingBean(FailureReporter.class)
    ErrorCounter handledErrorCounter(BeanFactory beans) {
        return new ErrorCounter(beans);
    }
}
