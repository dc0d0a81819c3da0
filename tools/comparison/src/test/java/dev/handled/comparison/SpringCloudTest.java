package dev.handled.comparison;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.HandleRegistry;
import dev.handled.Result;
import dev.handled.outcome.Outcome;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.ai.chat.model.ChatModel;
import org.springframework.boot.restclient.autoconfigure.RestClientBuilderConfigurer;
import org.springframework.cloud.client.circuitbreaker.CircuitBreakerFactory;
import org.springframework.cloud.client.loadbalancer.DeferringLoadBalancerInterceptor;
import org.springframework.cloud.client.loadbalancer.reactive.DeferringLoadBalancerExchangeFilterFunction;
import org.springframework.cloud.gateway.filter.ratelimit.AbstractRateLimiter;
import org.springframework.cloud.gateway.filter.ratelimit.KeyResolver;
import org.springframework.cloud.gateway.filter.ratelimit.RateLimiter;
import org.springframework.context.annotation.Bean;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.registry.HttpServiceGroup;
import org.springframework.web.service.registry.ImportHttpServices;
import reactor.core.publisher.Mono;

/** The client policy beside the libraries that put a layer of their own around Boot's clients. */
class SpringCloudTest {

    private static final String RETRY = "handled.clients.retry=true";
    private static final String HOLD = "handled.clients.hold-back=true";
    private static final String QUICK = "handled.retry.initial-back-off=1ms";

    @AutoClose
    private final Stub stub = new Stub();

    @AutoClose
    private final Stub other = new Stub();

    private static Outcome failureOf(App app, ThrowingCallable call) {
        return Outcome.of(app.bean(HandleRegistry.class), catchThrowable(call));
    }

    private App gateway(Object... more) {
        String route = "spring.cloud.gateway.server.webmvc.routes[0].";
        return Beside.start(
                Stack.TOMCAT,
                true,
                Stream.concat(
                                Stream.of(
                                        Beside.GATEWAY_MVC,
                                        Beside.CLOUD,
                                        RETRY,
                                        HOLD,
                                        QUICK,
                                        route + "id=orders",
                                        route + "predicates[0]=Path=/proxied/**",
                                        route + "uri=" + stub.url()),
                                Stream.of(more))
                        .toArray());
    }

    @Test
    void theGatewaysProxiedTrafficIsLeftAloneButItsOwnCallsAreNot() {
        try (App app = gateway()) {
            stub.replies(503, "");
            assertThat(List.of(app.post("/proxied/1", "{}").status(), stub.requests()))
                    .containsExactly(503, 1);

            stub.replies(429, "", "Retry-After: 100");
            app.get("/proxied/1");
            stub.replies(200, "free");
            assertThat(app.get("/proxied/1").body()).isEqualTo("free");

            other.replies(503, "");
            failureOf(
                    app,
                    () -> app.bean(RestClient.Builder.class)
                            .build()
                            .get()
                            .uri(other.url())
                            .retrieve()
                            .toBodilessEntity());
            assertThat(other.requests()).isEqualTo(3);
        }
    }

    static class SharedBuilder {
        @Bean
        RestClient.Builder shared(RestClientBuilderConfigurer configurer) {
            return configurer.configure(RestClient.builder());
        }
    }

    @Test
    void aSingletonBuilderThatTheGatewaySharesIsWarnedOf() {
        try (Logs logs = new Logs();
                App ignored = gateway(SharedBuilder.class)) {
            assertThat(logs.lines())
                    .filteredOn(line -> line.contains("handled.clients"))
                    .singleElement()
                    .asString()
                    .contains("'shared'", "prototype");
        }
    }

    private App balanced(String... settings) {
        String instances = "spring.cloud.discovery.client.simple.instances.orders";
        return Beside.start(
                Stack.TOMCAT,
                true,
                Stream.concat(
                                Stream.of(
                                        Beside.CLOUD,
                                        QUICK,
                                        instances + "[0].uri=" + stub.url(),
                                        instances + "[1].uri=" + other.url()),
                                Stream.of(settings))
                        .toArray());
    }

    private static Supplier<String> balancedCall(App app, boolean reactive) {
        if (reactive) {
            WebClient client = app.bean(WebClient.Builder.class)
                    .filter(app.bean(DeferringLoadBalancerExchangeFilterFunction.class))
                    .build();
            return () -> client.get()
                    .uri("http://orders/1")
                    .retrieve()
                    .bodyToMono(String.class)
                    .block();
        }
        RestClient client = app.bean(RestClient.Builder.class)
                .requestInterceptor(app.bean(DeferringLoadBalancerInterceptor.class))
                .build();
        return () -> client.get().uri("http://orders/1").retrieve().body(String.class);
    }

    @ParameterizedTest
    @CsvSource({
        "false, true, true",
        "true, true, true",
        "false, true, false",
        "true, true, false",
        "false, false, true",
        "true, false, true"
    })
    void callsGoToTheHealthyInstance(boolean reactive, boolean retry, boolean holdBack) {
        stub.replies(503, "", "Retry-After: 200");
        other.replies(200, "healthy");
        try (App app = balanced("handled.clients.retry=" + retry, "handled.clients.hold-back=" + holdBack)) {
            Supplier<String> call = balancedCall(app, reactive);

            List<String> results = Stream.generate(() -> Result.of(call::get).orElse("failed"))
                    .limit(20)
                    .toList();

            assertThat(results).filteredOn("healthy"::equals).hasSize(retry ? 20 : 19);
            assertThat(stub.requests()).isBetween(1, holdBack ? 1 : 20);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noInstanceIsCalledAgainBeforeItsDelay(boolean reactive) {
        stub.replies(503, "", "Retry-After: 200");
        other.replies(503, "", "Retry-After: 200");
        try (App app = balanced(RETRY)) {
            Outcome outcome = failureOf(app, balancedCall(app, reactive)::get);

            assertThat(List.of(outcome.status(), stub.requests(), other.requests()))
                    .containsExactly(503, 1, 1);
            assertThat(outcome.retryAfter().orElseThrow()).isBetween(Duration.ofSeconds(100), Duration.ofSeconds(200));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theLoadBalancersOwnRetriesCountAsAttempts(boolean reactive) {
        stub.replies(504, "");
        other.replies(504, "");
        try (App app = balanced(
                RETRY,
                "spring.cloud.loadbalancer.retry.enabled=true",
                "spring.cloud.loadbalancer.retry.retryable-status-codes=504")) {
            Outcome outcome = failureOf(app, balancedCall(app, reactive)::get);

            assertThat(stub.requests() + other.requests()).isBetween(2, 3);
            assertThat(outcome.stopsAutomaticRetries()).isTrue();
        }
    }

    @Test
    void soDoThoseOfAGetThatIsCutOff() {
        stub.drops();
        other.drops();
        try (App app = balanced(RETRY, "spring.http.clients.imperative.factory=reactor")) {
            assertThat(failureOf(app, balancedCall(app, false)::get).status()).isEqualTo(502);

            assertThat(stub.requests() + other.requests()).isBetween(2, 3);
        }
    }

    public interface Rates {
        @GetExchange("/rates")
        String get();
    }

    public interface ReactiveRates {
        @GetExchange("/rates")
        Mono<String> get();
    }

    @ImportHttpServices(group = "rates", types = Rates.class)
    @ImportHttpServices(
            group = "reactive",
            types = ReactiveRates.class,
            clientType = HttpServiceGroup.ClientType.WEB_CLIENT)
    static class Interfaces {}

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCircuitBreakersTimeLimitDoesNotSwallowTheDelay(boolean reactive) {
        try (App app = Beside.start(
                Stack.TOMCAT,
                true,
                Beside.CLOUD,
                Beside.CIRCUIT_BREAKER,
                Interfaces.class,
                RETRY,
                HOLD,
                "resilience4j.timelimiter.configs.default.timeout-duration=10s", // the default of 1 s is too short for
                // a busy machine
                "spring.http.serviceclient.rates.base-url=" + stub.url(),
                "spring.http.serviceclient.reactive.base-url=" + stub.url())) {
            Supplier<String> call =
                    reactive ? () -> app.bean(ReactiveRates.class).get().block() : app.bean(Rates.class)::get;
            stub.handles(
                    exchange -> Stub.send(exchange, stub.requests() == 1 ? 429 : 200, "fine", 0, "Retry-After-Ms: 50"));
            assertThat(call.get()).isEqualTo("fine");
            stub.replies(429, "", "Retry-After: 20");

            Outcome refused = failureOf(app, call::get);
            Outcome held = failureOf(app, call::get);

            assertThat(List.of(refused.status(), held.status(), stub.requests()))
                    .containsExactly(429, 429, 3);
            assertThat(refused.retryAfter()).contains(Duration.ofSeconds(20));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "503, max-attempts=10, 11",
        "503, max-attempts=0, 3",
        "429, max-attempts=10, 3",
        "429, on-client-errors=true, 11",
        "429, on-http-codes=429, 11"
    })
    void eitherSpringAiOrThePolicyRetries(int status, String setting, int calls) {
        stub.replies(status, "busy");
        try (App app = Beside.start(
                Stack.TOMCAT,
                true,
                Beside.SPRING_AI,
                RETRY,
                QUICK,
                "spring.ai.ollama.base-url=" + stub.url(),
                "spring.ai.retry.backoff.initial-interval=1ms",
                "spring.ai.retry.backoff.max-interval=2ms",
                "spring.ai.retry." + setting)) {
            assertThat(failureOf(app, () -> app.bean(ChatModel.class).call("Hello"))
                            .status())
                    .isEqualTo(status);

            assertThat(stub.requests()).isEqualTo(calls);
        }
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false"})
    void aServiceWithNoInstanceIsUnavailable(boolean reactive, boolean ownRetry) {
        try (App app =
                Beside.start(Stack.TOMCAT, true, Beside.CLOUD, "spring.cloud.loadbalancer.retry.enabled=" + ownRetry)) {
            assertThat(failureOf(app, balancedCall(app, reactive)::get).status())
                    .isEqualTo(503);
        }
    }

    static class Exhausted {
        @Bean
        KeyResolver everyone() {
            return exchange -> Mono.just("all");
        }

        @Bean
        RateLimiter<Object> exhausted() {
            return new AbstractRateLimiter<>(Object.class, "exhausted", null) {
                @Override
                public Mono<RateLimiter.Response> isAllowed(String route, String key) {
                    return Mono.just(new RateLimiter.Response(false, Map.of("X-RateLimit-Remaining", "0")));
                }
            };
        }
    }

    @Test
    void theManualsRecipeGivesTheGatewaysLimitADelay(@TempDir Path directory) throws Exception {
        String[] example = Files.readString(Path.of("../../docs/guides/rate-limits.md"))
                .split("## Use Spring Cloud Gateway", -1)[1]
                .split("```(java)?", -1)[1]
                .split("@Bean", 2);
        Path source = Files.writeString(
                directory.resolve("Recipe.java"),
                example[0]
                        + "import java.time.*; import org.springframework.web.client.*; public class Recipe { @org.springframework.context.annotation.Bean"
                        + example[1] + "}");
        Recipes.compile(source);
        Class<?> recipe = new URLClassLoader(
                        new URL[] {directory.toUri().toURL()}, getClass().getClassLoader())
                .loadClass("Recipe");
        String route = "spring.cloud.gateway.server.webflux.routes[0].";
        try (App app = Beside.start(
                Stack.NETTY,
                true,
                Beside.GATEWAY,
                Beside.CLOUD,
                Exhausted.class,
                recipe,
                route + "id=orders",
                route + "predicates[0]=Path=/proxied/**",
                route + "uri=" + stub.url(),
                route + "filters[0].name=RequestRateLimiter",
                route + "filters[0].args.throwOnLimit=true")) {
            Answer limited = app.get("/proxied/1").isProblem(429, "rate_limited");

            assertThat(limited.header("Retry-After")).containsExactly("1");
            assertThat(limited.header("X-RateLimit-Remaining")).containsExactly("0");
        }
    }

    @Test
    void underATimeLimiterOfAnotherNameALongDelayEndsAsATimeout() {
        try (App app = Beside.start(
                Stack.TOMCAT,
                true,
                Beside.CLOUD,
                Beside.CIRCUIT_BREAKER,
                Interfaces.class,
                RETRY,
                "resilience4j.timelimiter.configs.default.timeout-duration=60s",
                "resilience4j.timelimiter.instances.renamed.timeout-duration=500ms",
                "spring.http.serviceclient.rates.base-url=" + stub.url())) {
            stub.replies(429, "", "Retry-After: 3");
            CircuitBreakerFactory<?, ?> breakers = app.bean(CircuitBreakerFactory.class);

            assertThat(failureOf(app, () -> breakers.create("renamed").run(app.bean(Rates.class)::get))
                            .status())
                    .isEqualTo(504);
        }
    }
}
