package dev.handled.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.HandleRegistry;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.Before;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.context.annotation.Bean;

class StartsBesideOthersTest {

    @Aspect
    static class Auditing {
        @Before("@annotation(org.springframework.web.bind.annotation.ExceptionHandler)"
                + " || @within(org.springframework.web.bind.annotation.ControllerAdvice)"
                + " || execution(* org.springframework.web.servlet.HandlerExceptionResolver.*(..))"
                + " || execution(* org.springframework.web.server.WebExceptionHandler.*(..))"
                + " || execution(* org.springframework.web.reactive.HandlerResultHandler.*(..))"
                + " || execution(* org.springframework.web.server.WebFilter.*(..)) && within(dev..*)")
        void audit() {}
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void anAspectOnErrorHandling(Stack stack) {
        try (App app = App.start(
                stack,
                App.With.SECURITY,
                Auditing.class,
                Failures.class,
                CorsTest.Servlet.class,
                CorsTest.Reactive.class)) {
            app.get("/controller/quota").isProblem(429, "rate_limited");
            app.get("/controller/bug").isProblem(500, "internal");
        }
    }

    static class SameName {
        @Bean
        String handleRegistry() {
            return "door handles";
        }
    }

    @Test
    void aBeanWithTheRegistrysName() {
        try (App app = App.start(Stack.TOMCAT, SameName.class, Failures.class)) {
            app.get("/controller/quota").isProblem(429, "rate_limited");
            assertThat(app.context().getBean("handleRegistry")).isEqualTo("door handles");
        }
    }

    @Test
    void whileThatNameIsFreeItIsTheRegistrys() {
        try (App app = App.start(null)) {
            assertThat(app.context().getBean("handleRegistry")).isSameAs(app.bean(HandleRegistry.class));
        }
    }
}
