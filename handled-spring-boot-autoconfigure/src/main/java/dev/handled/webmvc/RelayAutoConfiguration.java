package dev.handled.webmvc;

import jakarta.servlet.DispatcherType;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;

/**
 * Registers the {@link RethrowingFilter}, which passes a failure on to the application's outer filters. It must come just
 * before the observation filter, and filters of one order rank as they were registered, hence its own auto-configuration.
 */
@AutoConfiguration(beforeName = "org.springframework.boot.webmvc.autoconfigure.WebMvcObservationAutoConfiguration")
@ConditionalOnClass(name = "org.springframework.boot.webmvc.error.ErrorController")
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBooleanProperty(name = "handled.enabled", matchIfMissing = true)
final class RelayAutoConfiguration {

    /** In a WAR, Boot's {@code ErrorPageFilter} would catch the rethrown exception before the application's filters saw it. */
    @Bean
    @ConditionalOnMissingBean(type = "org.springframework.boot.web.servlet.support.ErrorPageFilter")
    InternalFilterRegistration<RethrowingFilter> handledRethrowingFilter() {
        return new InternalFilterRegistration<>(
                new RethrowingFilter(),
                InternalFilterRegistration.OBSERVATION,
                DispatcherType.REQUEST,
                DispatcherType.ASYNC);
    }
}
