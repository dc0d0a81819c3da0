package dev.handled.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.HandleRegistry;
import dev.handled.http.CorsTest;
import dev.handled.testing.App;
import dev.handled.testing.Failures;
import dev.handled.testing.Stack;
import java.util.BitSet;
import java.util.regex.Pattern;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.Before;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.BeanDefinitionBuilder;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.Bean;

class BeanConflictsTest {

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

    static class Service {
        boolean processed;
    }

    /** Only an instance tells what it makes, so a search for beans by type may create it. */
    @SuppressWarnings("rawtypes")
    record Untyped(Service service) implements FactoryBean {
        @Override
        public Object getObject() {
            return new BitSet();
        }

        @Override
        public Class<?> getObjectType() {
            return BitSet.class;
        }
    }

    @SuppressWarnings("rawtypes")
    static class UntypedUntilInjected implements FactoryBean {
        @Autowired
        Service service;

        @Override
        public Object getObject() {
            return new BitSet();
        }

        @Override
        public Class<?> getObjectType() {
            return service != null ? BitSet.class : null;
        }
    }

    static class Processing implements BeanPostProcessor {
        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            if (bean instanceof Service service) {
                service.processed = true;
            }
            return bean;
        }
    }

    @ParameterizedTest
    @CsvSource({"TOMCAT,false", "TOMCAT,true", "NETTY,false", "NETTY,true"})
    void noBeanIsMadeBeforeThePostProcessors(Stack stack, boolean starter) {
        try (App app = App.start(
                stack,
                Pattern.compile("[Vv]alidation|[Ss]entry|[Rr]esilience"),
                "handled.enabled=" + starter,
                Service.class,
                Untyped.class,
                UntypedUntilInjected.class,
                Processing.class)) {
            assertThat(app.bean(Service.class).processed).isTrue();
            assertThat(app.bean(UntypedUntilInjected.class).service).isNotNull();
        }
    }

    static class Template {
        @Bean
        static BeanFactoryPostProcessor addsTemplate() {
            return beans -> ((BeanDefinitionRegistry) beans)
                    .registerBeanDefinition(
                            "template",
                            BeanDefinitionBuilder.genericBeanDefinition("optional.Absent")
                                    .setAbstract(true)
                                    .getBeanDefinition());
        }
    }

    @Test
    void anAbstractDefinitionOfAnAbsentClass() {
        try (App app = App.start(Stack.TOMCAT, Template.class, Failures.class)) {
            app.get("/controller/quota").isProblem(429, "rate_limited");
        }
    }
}
