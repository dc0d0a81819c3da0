package dev.handled.docs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.annotation.Bean;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

/** Both columns of the README's comparison with Spring's own problem details. */
class SpringsOwnProblemsTest {

    @AutoClose
    private static final Stub UPSTREAM = new Stub();

    @AutoClose
    private static final App SPRING =
            App.start(Stack.TOMCAT, Api.class, "handled.enabled=false", "spring.mvc.problemdetails.enabled=true");

    @AutoClose
    private static final App HANDLED = App.start(Stack.TOMCAT, Api.class);

    record Line(@JsonProperty("qty") @Min(1) int quantity) {}

    @RestController
    static class Api {

        @GetMapping("/own")
        void own() {
            throw new Examples.OrderMissing();
        }

        @GetMapping("/sent")
        void sent(HttpServletResponse response) throws IOException {
            response.sendError(410);
        }

        @PostMapping("/lines")
        void lines(@Valid @RequestBody Line line) {}

        @GetMapping("/upstream")
        void upstream() {
            RestClient.builder()
                    .requestFactory(new JdkClientHttpRequestFactory(App.CLIENT))
                    .build()
                    .get()
                    .uri(UPSTREAM.url())
                    .retrieve()
                    .toBodilessEntity();
        }

        @Bean
        Filter failing() {
            return (request, response, chain) -> {
                if (((HttpServletRequest) request).getRequestURI().equals("/filter")) {
                    throw new Examples.OrderMissing();
                }
                chain.doFilter(request, response);
            };
        }
    }

    @Test
    void springsOwnErrorIsAProblemInBoth() {
        Answer springs = SPRING.get("/lines");

        assertThat(springs.status()).isEqualTo(405);
        assertThat(springs.header("Content-Type")).containsExactly("application/problem+json");
        assertThat(springs.json().has("code")).isFalse();
        HANDLED.get("/lines").isProblem(405, "method_not_allowed");
    }

    @ParameterizedTest
    @CsvSource({"/own, 500, internal", "/filter, 500, internal", "/sent, 410, gone"})
    void springLeavesTheRestToBootsBody(String path, int status, String code) {
        assertThat(SPRING.get(path).json().propertyNames())
                .containsExactlyInAnyOrder("timestamp", "status", "error", "path");
        HANDLED.get(path).isProblem(status, code);
    }

    @Test
    void onlyTheStarterNamesAnInvalidField() {
        assertThat(SPRING.post("/lines", "{\"qty\":0}").body())
                .contains("Invalid request content.")
                .doesNotContain("qty", "quantity");
        assertThat(HANDLED.post("/lines", "{\"qty\":0}")
                        .json()
                        .at("/errors/0/pointer")
                        .asString())
                .isEqualTo("/qty");
    }

    @Test
    void onlyTheStarterPassesALimitOn() {
        UPSTREAM.replies(429, "{}", "Retry-After: 30");

        assertThat(SPRING.get("/upstream").status()).isEqualTo(500);
        assertThat(HANDLED.get("/upstream").isProblem(429, "rate_limited").header("Retry-After"))
                .containsExactly("30");
    }
}
