package dev.handled.autoconfigure;

import dev.handled.webflux.WebFluxAdapterConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Import;

/**
 * Auto-configures error responses for WebFlux. It is applied before Boot's error auto-configuration, because the two
 * exception handlers have the same order and the starter's must run first.
 *
 * <p>Spring Boot applies this auto-configuration, so applications do not need to refer to it.
 *
 * @since 0.1.0
 */
@AutoConfiguration(
        after = HandledAutoConfiguration.class,
        beforeName = "org.springframework.boot.webflux.autoconfigure.error.ErrorWebFluxAutoConfiguration")
@ConditionalOnClass(name = "org.springframework.boot.webflux.error.ErrorWebExceptionHandler")
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
@ConditionalOnBooleanProperty(name = "handled.enabled", matchIfMissing = true)
@Import({HttpConfiguration.class, WebFluxAdapterConfiguration.class})
public final class HandledWebFluxAutoConfiguration {

    HandledWebFluxAutoConfiguration() {}
}
