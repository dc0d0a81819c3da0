package dev.handled.handles.upstream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.UpstreamError;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Failures;
import dev.handled.testing.Stack;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientException;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/** Three services in a row: Tomcat calls Netty, which calls Jetty. */
class ChainedServicesTest {

    @RestController
    static class First {

        @Value("${next}")
        String next;

        @GetMapping("/controller/{name}")
        String call(@PathVariable String name) {
            return RestClient.builder()
                    .baseUrl(next)
                    .requestFactory(new JdkClientHttpRequestFactory(App.CLIENT))
                    .build()
                    .get()
                    .uri("/controller/{name}", name)
                    .retrieve()
                    .body(String.class);
        }
    }

    static class Translation {

        @Bean
        Handle<Problem> theirMissingOrder(HandleRegistry registry) {
            return Handle.on(
                    RestClientException.class,
                    error -> registry.handle(error, UpstreamError.class)
                            .filter(said -> said.code().equals(Optional.of("order_missing")))
                            .map(said -> Problem.of(ErrorKind.NOT_FOUND).code("shipment_missing"))
                            .orElse(null));
        }
    }

    @RestController
    static class Second {

        @Value("${next}")
        String next;

        @GetMapping("/controller/{name}")
        Mono<String> call(@PathVariable String name) {
            return WebClient.create(next)
                    .get()
                    .uri("/controller/{name}", name)
                    .retrieve()
                    .bodyToMono(String.class);
        }
    }

    @AutoClose
    private static final App LAST = App.start(Stack.JETTY, Failures.class, "handled.quota-headers=x-ratelimit");

    @Test
    void theLastOnesWaitArrivesAndNothingElseDoes() {
        try (App second = App.start(Stack.NETTY, Second.class, "next=" + LAST.uri(""));
                App first = App.start(
                        Stack.TOMCAT, First.class, "next=" + second.uri(""), "handled.quota-headers=x-ratelimit")) {
            Answer limited = first.get("/controller/quota").isProblem(429, "rate_limited");

            assertThat(limited.header("Retry-After")).containsExactly("30");
            assertThat(limited.header("X-RateLimit-Limit")).isEmpty();
            assertThat(first.get("/controller/response")
                            .isProblem(503, "unavailable")
                            .stableBody())
                    .contains("'retryAfter':120")
                    .doesNotContain("soon", "127.0.0.1");
            assertThat(first.get("/controller/anonymous")
                            .isProblem(502, "upstream_failed")
                            .header("WWW-Authenticate"))
                    .isEmpty();
        }
    }

    @Test
    void aHandleTranslatesOnPurpose() {
        try (App first = App.start(
                Stack.TOMCAT,
                First.class,
                Translation.class,
                "next=" + LAST.uri(""),
                "handled.upstream.rate-limited-status=503")) {
            assertThat(first.get("/controller/missing")
                            .isProblem(404, "shipment_missing")
                            .json()
                            .has("detail"))
                    .isFalse();
            assertThat(first.get("/controller/quota")
                            .isProblem(503, "unavailable")
                            .header("Retry-After"))
                    .containsExactly("30");
        }
    }
}
