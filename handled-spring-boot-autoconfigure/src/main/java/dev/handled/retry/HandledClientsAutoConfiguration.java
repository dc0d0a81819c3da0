package dev.handled.retry;

import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.settings.HandledProperties;
import io.github.resilience4j.timelimiter.TimeLimiterRegistry;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.http.client.HttpComponentsClientHttpRequestFactoryBuilder;
import org.springframework.boot.http.client.autoconfigure.ClientHttpRequestFactoryBuilderCustomizer;
import org.springframework.boot.http.client.autoconfigure.reactive.ClientHttpConnectorBuilderCustomizer;
import org.springframework.boot.http.client.reactive.HttpComponentsClientHttpConnectorBuilder;
import org.springframework.boot.restclient.RestClientCustomizer;
import org.springframework.boot.webclient.WebClientCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.grpc.server.GlobalServerInterceptor;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.support.RestClientHttpServiceGroupConfigurer;
import org.springframework.web.reactive.function.client.support.WebClientHttpServiceGroupConfigurer;

/** Gives Boot's client builders the policy that {@code handled.clients} asks for. */
@AutoConfiguration(afterName = "dev.handled.autoconfigure.HandledAutoConfiguration")
@ConditionalOnClass(name = "org.springframework.http.HttpRequest")
@ConditionalOnBooleanProperty(name = "handled.enabled", matchIfMissing = true)
@Conditional(HandledClientsAutoConfiguration.AnySetting.class)
final class HandledClientsAutoConfiguration {

    /** It reads the values as the settings do, so {@code yes} or a trailing space cannot switch it off unseen. */
    static final class AnySetting implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            Binder binder = Binder.get(context.getEnvironment());
            return binder.bind("handled.clients.retry", Boolean.class).orElse(false)
                    || binder.bind("handled.clients.hold-back", Boolean.class).orElse(false);
        }
    }

    @Bean
    @ConditionalOnMissingBean
    @Lazy(false)
    ClientPolicy handledClientPolicy(Retrier retrier, HandledProperties properties, BeanFactory beans) {
        HandledProperties.Clients clients = properties.getClients();
        if (!properties.getUpstream().isEnabled()) {
            throw new InvalidConfigurationException(
                    "handled.clients needs the handles for called services, but handled.upstream.enabled is false.",
                    "Remove one of the two.");
        }
        if (clients.getLongestHold().isNegative() || clients.getLongestHold().isZero()) {
            throw new InvalidConfigurationException(
                    "handled.clients.longest-hold is " + clients.getLongestHold() + ".",
                    "Give a positive duration, such as 5m.");
        }
        if (clients.getRetryTokens() < -1) {
            throw new InvalidConfigurationException(
                    "handled.clients.retry-tokens is " + clients.getRetryTokens() + ".",
                    "Set it to 0 or more, or to -1 for no limit.");
        }
        Duration requestBudget = Objects.requireNonNullElse(clients.getRequestBudget(), retrier.requestBudget());
        if (requestBudget.isNegative()) {
            throw new InvalidConfigurationException(
                    "handled.clients.request-budget is " + requestBudget + ".", "Set it to 0 or more, such as 2s.");
        }
        if (clients.getMaxWaiting() < 0) {
            throw new InvalidConfigurationException(
                    "handled.clients.max-waiting is " + clients.getMaxWaiting() + ".", "Set it to 0 or more.");
        }
        // Looked up at the first use, as the bean may depend on a client.
        Supplier<HoldBackKey> key = SingletonSupplier.of(
                () -> beans.getBeanProvider(HoldBackKey.class).getIfAvailable(() -> request -> null));
        ClientPolicy policy = ClientPolicy.of(retrier)
                .withRetryTokens(clients.getRetryTokens())
                .withRequestBudget(requestBudget)
                .withMaxWaiting(clients.getMaxWaiting())
                .keyedBy(request -> key.get().of(request));
        policy = clients.isRetry() ? policy : policy.withoutRetries();
        policy = clients.isHoldBack() ? policy.holdingBack(clients.getLongestHold()) : policy;
        return ClassUtils.isPresent(
                        "io.micrometer.core.instrument.MeterRegistry",
                        getClass().getClassLoader())
                ? policy.reportingTo(new ClientCallCounter(beans))
                : policy;
    }

    @Bean
    SmartInitializingSingleton handledHoldBackKeyCheck(ObjectProvider<HoldBackKey> keys) {
        return () -> keys.ifAvailable(only -> {}); // fails, naming the beans, if there are two
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class WebFluxServer {

        @Bean
        ServedRequests.WebFluxMarker handledServedRequests() {
            return new ServedRequests.WebFluxMarker();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.grpc.server.GlobalServerInterceptor")
    static class GrpcServer {

        @Bean
        @GlobalServerInterceptor
        ServedRequests.GrpcMarker handledServedCalls() {
            return new ServedRequests.GrpcMarker();
        }
    }

    /** The customizers come last, so that the policy goes ahead of what the others add. */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.boot.restclient.RestClientCustomizer")
    static class Blocking {

        @Bean
        GatewayClients handledGatewayClients(ConfigurableListableBeanFactory beans) {
            return new GatewayClients(beans);
        }

        @Bean
        RestClientCustomizer handledRestClientPolicy(
                ClientPolicy policy, GatewayClients gateway, Environment environment) {
            boolean springAi = ClassUtils.isPresent(
                    "org.springframework.ai.retry.TransientAiException",
                    getClass().getClassLoader());
            Consumer<RestClient.Builder> addPolicy =
                    RestClientPolicy.of(policy, springAi ? new SpringAiRetry(environment) : status -> false);
            return builder -> {
                if (!gateway.isBuildingTheProxy()) {
                    addPolicy.accept(builder);
                }
            };
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.boot.webclient.WebClientCustomizer")
    static class Reactive {

        @Bean
        WebClientCustomizer handledWebClientPolicy(ClientPolicy policy) {
            return WebClientPolicy.of(policy)::accept;
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = {
                "org.springframework.cloud.client.circuitbreaker.CircuitBreakerFactory",
                "io.github.resilience4j.timelimiter.TimeLimiterRegistry"
            })
    static class CircuitBreaker {

        @Bean
        RestClientHttpServiceGroupConfigurer handledRestClientTimeLimits(ObjectProvider<TimeLimiterRegistry> limiters) {
            return new CircuitBreakerTimeLimits(limiters)::applyTo;
        }

        @Configuration(proxyBeanMethods = false)
        @ConditionalOnClass(name = "org.springframework.web.reactive.function.client.WebClientException")
        static class ReactiveInterfaces {

            @Bean
            WebClientHttpServiceGroupConfigurer handledWebClientTimeLimits(
                    ObjectProvider<TimeLimiterRegistry> limiters) {
                return new CircuitBreakerTimeLimits(limiters)::applyTo;
            }
        }
    }

    /** These customizers come first, so that the application's own retry strategy replaces the starter's. */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = {
                "org.apache.hc.client5.http.HttpResponseException",
                "org.springframework.boot.http.client.ClientHttpRequestFactoryBuilder"
            })
    static class Apache {

        @Bean
        @Order(Ordered.HIGHEST_PRECEDENCE)
        ClientHttpRequestFactoryBuilderCustomizer<HttpComponentsClientHttpRequestFactoryBuilder>
                handledApacheRetries() {
            return factory ->
                    factory.withHttpClientCustomizer(client -> client.setRetryStrategy(new ApacheRetryStrategy()));
        }

        @Bean
        @Order(Ordered.HIGHEST_PRECEDENCE)
        ClientHttpConnectorBuilderCustomizer<HttpComponentsClientHttpConnectorBuilder> handledApacheAsyncRetries() {
            return connector ->
                    connector.withHttpClientCustomizer(client -> client.setRetryStrategy(new ApacheRetryStrategy()));
        }
    }
}
