package dev.handled.webmvc;

import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.servlet.config.annotation.ProblemDetailsConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/**
 * Turns Spring's {@code renderUnhandledExceptions} off. It would send a bare 500 for every failure that the application has
 * not declared, before the starter's built-in handles, log and listeners see it.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.web.servlet.config.annotation.ProblemDetailsConfigurer")
final class UnhandledExceptionsConfiguration {

    /** Auto-configured beans come after the application's, so among configurers of the lowest precedence this is the last. */
    @Bean
    WebMvcConfigurer handledUnhandledExceptions() {
        return new SwitchOff();
    }

    private static final class SwitchOff implements WebMvcConfigurer, AopInfrastructureBean {

        @Override
        public void configureProblemDetails(ProblemDetailsConfigurer problems) {
            problems.renderUnhandledExceptions(false);
        }
    }
}
