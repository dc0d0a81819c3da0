package dev.handled.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.HandleSource;
import dev.handled.retry.Retrier;
import dev.handled.testing.App;
import java.io.IOException;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.core.annotation.Order;

class HandleBeansTest {

    private final ApplicationContextRunner runner =
            new ApplicationContextRunner().withConfiguration(AutoConfigurations.of(HandledAutoConfiguration.class));

    abstract static class Constant<T> implements Handle<T> {
        private final T value;

        Constant(T value) {
            this.value = value;
        }

        @Override
        public Optional<T> handle(Throwable error) {
            return Optional.of(value);
        }
    }

    @Order(2)
    static class Subclass extends Constant<String> {
        Subclass() {
            super("subclass");
        }
    }

    abstract static class GenericConfiguration<T> {
        abstract T value();

        @Bean
        @Order(4)
        Handle<T> inherited() {
            return error -> Optional.of(value());
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class EveryShape extends GenericConfiguration<String> {

        @Override
        String value() {
            return "inherited";
        }

        @Bean
        Handle<String> unordered() {
            return error -> Optional.of("unordered");
        }

        @Bean
        @Order(1)
        Handle<? extends CharSequence> wildcard() {
            return error -> Optional.of("wildcard");
        }

        @Bean
        @Order(3)
        @SuppressWarnings("unchecked")
        Handle<String> proxied() {
            Handle<String> target = error -> Optional.of("proxy");
            return (Handle<String>) new ProxyFactory(target).getProxy();
        }

        @Bean
        @Scope(value = "prototype", proxyMode = ScopedProxyMode.INTERFACES)
        Handle<Integer> scoped() {
            return error -> Optional.of(1);
        }

        @Bean
        FactoryBean<Handle<Long>> made() {
            return new FactoryBean<>() {
                @Override
                public Handle<Long> getObject() {
                    return error -> Optional.of(2L);
                }

                @Override
                public Class<?> getObjectType() {
                    return Handle.class;
                }
            };
        }
    }

    @Test
    void findsEveryShapeOfBeanInOrderWithNoWebStack() {
        runner.withUserConfiguration(EveryShape.class, Subclass.class).run(context -> {
            HandleRegistry registry = context.getBean(HandleRegistry.class);

            assertThat(registry.handleAll(new IOException(), String.class))
                    .containsExactly("wildcard", "subclass", "proxy", "inherited", "unordered");
            assertThat(registry.handleAll(new IOException(), Integer.class)).containsExactly(1);
            assertThat(registry.handleAll(new IOException(), Long.class)).containsExactly(2L);
        });
    }

    @Test
    void findsTheHandlesOfAParentContext() {
        new ApplicationContextRunner()
                .withUserConfiguration(Subclass.class)
                .run(parent -> runner.withParent(parent)
                        .run(context -> assertThat(
                                        context.getBean(HandleRegistry.class).handle(new IOException(), String.class))
                                .contains("subclass")));
    }

    record Shipping(HandleRegistry registry, Optional<String> whileStarting) {}

    static class Circle {

        @Bean
        Shipping shipping(HandleRegistry registry) {
            return new Shipping(registry, registry.handle(new IOException(), String.class));
        }

        @Bean
        @Order(1)
        Handle<String> needsShipping(Shipping shipping) {
            return error -> Optional.of("needs shipping");
        }
    }

    @Test
    void aHandleMayDependOnAServiceThatUsesTheRegistryEvenWhileItIsMade() {
        runner.withUserConfiguration(Circle.class, Subclass.class).run(context -> {
            Shipping shipping = context.getBean(Shipping.class);

            assertThat(shipping.whileStarting()).contains("subclass");
            assertThat(shipping.registry().handle(new IOException(), String.class))
                    .contains("needs shipping");
        });
    }

    static class Knot {
        @Bean
        Integer needsHandle(Handle<String> knot) {
            return 1;
        }

        @Bean
        Handle<String> knot(Integer needsHandle) {
            return error -> Optional.empty();
        }
    }

    @Test
    void aHandleThatCanNeverBeMadeStopsStartUpEvenIfLazy() {
        assertThatThrownBy(() -> App.start(null, Knot.class, "spring.main.lazy-initialization=true"))
                .hasMessageContaining("'knot'");
    }

    static class Wildcard {
        @Bean
        Handle<?> vague() {
            return error -> Optional.empty();
        }
    }

    static class Raw {
        @Bean
        @SuppressWarnings("rawtypes")
        Handle vague() {
            return Handle.on(IOException.class, error -> "text");
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Wildcard.class, Raw.class})
    void aBeanWhosePropertyIsUnknownStopsStartUpEvenIfLazy(Class<?> configuration) {
        assertThatThrownBy(() -> App.start(null, configuration, "spring.main.lazy-initialization=true"))
                .hasMessageContainingAll("'vague'", "Handle<RateLimit> vague()");
    }

    @Test
    void backsOffAndSwitchesOff() {
        HandleRegistry own = HandleRegistry.builder().build();
        Retrier retrier = Retrier.builder(own).build();

        runner.withBean(HandleRegistry.class, () -> own)
                .withBean(Retrier.class, () -> retrier)
                .run(context -> {
                    assertThat(context).getBean(HandleRegistry.class).isSameAs(own);
                    assertThat(context).getBean(Retrier.class).isSameAs(retrier);
                });
        runner.withPropertyValues("handled.enabled=false")
                .run(context -> assertThat(context)
                        .doesNotHaveBean(HandleRegistry.class)
                        .doesNotHaveBean(Retrier.class));
    }

    @ParameterizedTest
    @CsvSource({"upstream,rest-client", "resilience,rejected-task", "data,jdbc"})
    void eachGroupOfBuiltInsCanBeSwitchedOff(String group, String handle) {
        runner.run(context -> assertThat(context.getBean(HandleRegistry.class).sources())
                .extracting(HandleSource::name)
                .contains(handle));
        runner.withPropertyValues("handled." + group + ".enabled=false")
                .run(context -> assertThat(context.getBean(HandleRegistry.class).sources())
                        .extracting(HandleSource::name)
                        .contains("spring-status")
                        .doesNotContain(handle));
    }
}
