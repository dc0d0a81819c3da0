package dev.handled.autoconfigure;

import dev.handled.webflux.WebFluxAdapterConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Import;

/** Answers the failures of a WebFlux application. It comes before Boot's error handler, whose order it shares. */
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
