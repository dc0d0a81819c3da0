package dev.handled.autoconfigure;

import dev.handled.webmvc.WebMvcAdapterConfiguration;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;

/**
 * Auto-configures error responses for Spring MVC. It is ordered last, so that the starter's {@code @ControllerAdvice}
 * runs after all others.
 *
 * <p>Spring Boot applies this auto-configuration, so applications do not need to refer to it.
 *
 * @since 0.1.0
 */
@AutoConfiguration(after = HandledAutoConfiguration.class)
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@ConditionalOnClass(name = "org.springframework.boot.webmvc.error.ErrorController")
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBooleanProperty(name = "handled.enabled", matchIfMissing = true)
@Import({HttpConfiguration.class, WebMvcAdapterConfiguration.class})
public final class HandledWebMvcAutoConfiguration {

    HandledWebMvcAutoConfiguration() {}
}
