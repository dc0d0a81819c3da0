package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.handled.HandledException;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import dev.handled.property.RetryHint;
import dev.handled.retry.Retrier;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import io.github.resilience4j.circuitbreaker.CircuitBreakerRegistry;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.WebFilter;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import reactor.core.publisher.Mono;

/** When a service tells its callers not to repeat a request, and whose delay it passes on. */
class RetryHeadersTest {

    @AutoClose
    private static final Stub STUB = new Stub();

    @RestController
    static class Api {

        private final RestClient client = RestClient.builder()
                .requestFactory(new JdkClientHttpRequestFactory(App.CLIENT))
                .build();

        @Autowired
        Retrier retrier;

        @Bean
        static CircuitBreakerRegistry breakers() {
            return CircuitBreakerRegistry.ofDefaults();
        }

        @Autowired
        CircuitBreakerRegistry breakers;

        private String call(String url) {
            return client.get().uri(url).retrieve().body(String.class);
        }

        @RequestMapping("/{name}")
        CompletableFuture<String> run(@PathVariable String name) {
            return CompletableFuture.supplyAsync(() -> switch (name) {
                case "refused" -> call(Stub.closedUrl());
                case "upstream" -> call(STUB.url());
                case "retried" -> retrier.call(() -> call(STUB.url()));
                case "timeout" -> throw new CompletionException(new TimeoutException());
                case "full" -> throw new RejectedExecutionException();
                case "breaker" -> {
                    breakers.circuitBreaker("open").transitionToOpenState();
                    yield breakers.circuitBreaker("open").executeSupplier(() -> "");
                }
                case "untouched" ->
                    throw HandledException.context("nothing written", new RejectedExecutionException(), Effect.NONE);
                case "quota" -> throw new HandledException("own quota", null, RateLimit.after(Duration.ofSeconds(9)));
                case "spent" ->
                    throw Problem.of(ErrorKind.RATE_LIMITED)
                            .with(RetryHint.no())
                            .toException();
                case "closed" ->
                    throw Problem.of(ErrorKind.UNAVAILABLE).with(RetryHint.no()).toException();
                case "taken" ->
                    throw Problem.of(ErrorKind.CONFLICT).with(RetryHint.no()).toException();
                case "status" -> throw new ResponseStatusException(HttpStatus.SERVICE_UNAVAILABLE);
                case "translated" ->
                    throw new ResponseStatusException(
                            HttpStatus.SERVICE_UNAVAILABLE,
                            "Payments are down",
                            catchThrowable(() -> call(STUB.url())));
                default -> "fine";
            });
        }

        @PostMapping("/never")
        DeferredResult<String> never() {
            return new DeferredResult<>(50L);
        }
    }

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class ServletRefusals implements WebMvcConfigurer {

        @Bean
        Filter refusing() {
            return (request, response, chain) -> {
                if (((HttpServletRequest) request).getRequestURI().equals("/filter")) {
                    throw new RejectedExecutionException();
                }
                chain.doFilter(request, response);
            };
        }

        @Bean
        ServletRegistrationBean<HttpServlet> plainServlet() {
            return new ServletRegistrationBean<>(
                    new HttpServlet() {
                        @Override
                        protected void doPost(HttpServletRequest request, HttpServletResponse response) {
                            throw new RejectedExecutionException();
                        }
                    },
                    "/servlet");
        }

        @Override
        public void addInterceptors(InterceptorRegistry registry) {
            registry.addInterceptor(new HandlerInterceptor() {
                        @Override
                        public boolean preHandle(
                                HttpServletRequest request, HttpServletResponse response, Object handler) {
                            throw new RejectedExecutionException();
                        }
                    })
                    .addPathPatterns("/interceptor");
        }
    }

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class ReactiveRefusals {
        @Bean
        WebFilter refusing() {
            return (exchange, chain) -> exchange.getRequest().getPath().value().equals("/filter")
                    ? Mono.error(new RejectedExecutionException())
                    : chain.filter(exchange);
        }
    }

    @AutoClose
    private static final Apps APPS =
            new Apps(Api.class, ServletRefusals.class, ReactiveRefusals.class, "handled.retry.initial-back-off=1ms");

    private static String seen(Answer answer) {
        return answer.status() + " retryable=" + answer.json().path("retryable").asString("")
                + (answer.header("X-Should-Retry").equals(List.of("false")) ? " stop" : "")
                + answer.header("Retry-Scope").stream()
                        .map(path -> " scope=" + path)
                        .collect(Collectors.joining());
    }

    static Stream<Arguments> requests() {
        return Apps.onEachStack(
                arguments("POST", "/refused", "502 retryable=true stop"),
                arguments("PATCH", "/full", "503 retryable=true stop"),
                arguments("POST", "/timeout", "504 retryable=false stop"),
                arguments("PUT", "/timeout", "504 retryable=true"),
                arguments("GET", "/refused", "502 retryable=true"),
                arguments("POST", "/untouched", "503 retryable=true"),
                arguments("POST", "/quota", "429 retryable=true"),
                arguments("GET", "/spent", "429 retryable=false stop"),
                arguments("GET", "/closed", "503 retryable=false stop"),
                arguments("GET", "/taken", "409 retryable=false"),
                arguments("POST", "/status", "503 retryable=true"),
                arguments("POST", "/filter", "503 retryable=true"),
                arguments("GET", "/breaker", "503 retryable=true scope=/breaker"));
    }

    @ParameterizedTest
    @MethodSource("requests")
    void aWriteThatHadBegunIsNotToBeRepeated(Stack stack, String method, String path, String expected) {
        assertThat(seen(APPS.on(stack).send(method, path, null))).isEqualTo(expected);
    }

    @ParameterizedTest
    @EnumSource
    void withAnIdempotencyKeyItMayBe(Stack stack) {
        assertThat(seen(APPS.on(stack).send("POST", "/timeout", null, "Idempotency-Key", "k")))
                .isEqualTo("504 retryable=true");
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void anInterceptorComesBeforeTheHandlerAndAnAsyncTimeoutAfterIt(Stack stack) {
        assertThat(Stream.of("/interceptor", "/never", "/servlet")
                        .map(path -> seen(APPS.on(stack).post(path, "{}"))))
                .containsExactly("503 retryable=true", "503 retryable=false stop", "503 retryable=true stop");
    }

    @ParameterizedTest
    @EnumSource
    void aCalledServicesHeaderAndDelayArePassedOn(Stack stack) {
        App app = APPS.on(stack);
        STUB.replies(429, "", "Retry-After: 3600");
        assertThat(seen(app.get("/upstream"))).isEqualTo("429 retryable=true scope=/upstream");

        STUB.replies(503, "", "Retry-After: 1", "X-Should-Retry: false");
        int before = STUB.requests();
        assertThat(seen(app.get("/retried"))).isEqualTo("503 retryable=true stop scope=/retried");
        assertThat(STUB.requests() - before).isOne();
    }

    @ParameterizedTest
    @EnumSource
    void aCallThatTheRetrierRepeatedIsNotToBeRepeatedAgain(Stack stack) {
        STUB.replies(503, "");

        assertThat(Stream.of("/upstream", "/retried")
                        .map(path -> seen(APPS.on(stack).get(path))))
                .containsExactly("503 retryable=true", "503 retryable=true stop");
    }

    @ParameterizedTest
    @EnumSource
    void theApplicationsOwn503AroundAFailedCallDoesNotInviteASecondWrite(Stack stack) {
        STUB.drops();
        assertThat(seen(APPS.on(stack).post("/translated", "{}"))).isEqualTo("503 retryable=false stop");
        STUB.replies(500, "");
        assertThat(seen(APPS.on(stack).post("/translated", "{}"))).isEqualTo("503 retryable=true stop");
    }

    @RestController
    static class Relay {
        private final RestClient client;

        private final WebClient reactive;

        Relay(RestClient.Builder builder, WebClient.Builder reactiveBuilder) {
            reactive = reactiveBuilder.baseUrl(STUB.url()).build();
            client = builder.baseUrl(STUB.url()).build();
        }

        @PostMapping("/thrown")
        void thrown() {
            client.post()
                    .retrieve()
                    .onStatus(HttpStatusCode::isError, (request, response) -> {
                        throw new ResponseStatusException(response.getStatusCode());
                    })
                    .toBodilessEntity();
        }

        @PostMapping("/later")
        Mono<String> later() {
            return reactive.post()
                    .retrieve()
                    .onStatus(
                            HttpStatusCode::isError,
                            response -> Mono.just(new ResponseStatusException(response.statusCode())))
                    .bodyToMono(String.class);
        }

        @PostMapping("/returned")
        ResponseEntity<String> returned(@RequestParam int status) {
            client.post().exchange((request, response) -> response.getStatusCode());
            return ResponseEntity.status(status).body("{}");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void aStatusThatIsPassedOnByHandStopsRetriesToo(Stack stack) {
        try (App app =
                App.start(stack, Relay.class, "handled.clients.retry=true", "handled.retry.initial-back-off=1ms")) {
            STUB.replies(503, "");
            assertThat(Stream.of("/later", "/thrown", "/returned?status=503", "/returned?status=200")
                            .map(path -> seen(app.post(path, "{}"))))
                    .containsExactly(
                            "503 retryable=true stop",
                            "503 retryable=true stop",
                            "503 retryable= stop scope=/returned",
                            "200 retryable=");
            STUB.replies(200, "");
            assertThat(seen(app.post("/returned?status=503", "{}"))).isEqualTo("503 retryable=");
        }
    }

    @Test
    void theSettingTurnsBothHeadersOff() {
        STUB.replies(429, "", "Retry-After: 3600");
        try (App app = App.start(Stack.TOMCAT, Api.class, "handled.retry-headers=false")) {
            assertThat(Stream.of("/upstream", "/timeout").map(path -> seen(app.post(path, "{}"))))
                    .containsExactly("429 retryable=true", "504 retryable=false");
        }
    }
}
