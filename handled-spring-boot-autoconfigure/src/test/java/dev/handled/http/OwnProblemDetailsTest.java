package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Handle;
import dev.handled.HandledException;
import dev.handled.property.Violation;
import dev.handled.testing.Apps;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.RestClient;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

class OwnProblemDetailsTest {

    @AutoClose
    private static final Stub SERVICE = new Stub();

    @RestController
    static class Api {
        @Bean
        Handle<ProblemDetail> passedOn() {
            return Handle.on(HttpClientErrorException.class, e -> e.getResponseBodyAs(ProblemDetail.class));
        }

        @GetMapping("/called")
        Mono<String> called() {
            return Mono.fromCallable(() -> RestClient.create()
                            .get()
                            .uri(SERVICE.url())
                            .retrieve()
                            .body(String.class))
                    .subscribeOn(Schedulers.boundedElastic());
        }

        @GetMapping("/errors")
        void errors(@RequestParam boolean violation) {
            ProblemDetail problem = ProblemDetail.forStatus(400);
            problem.setInstance(URI.create("urn:order:7"));
            problem.setProperty("errors", Map.of("email", "is taken"));
            ErrorResponseException own = new ErrorResponseException(HttpStatus.BAD_REQUEST, problem, null);
            throw violation
                    ? HandledException.context("", own, Violation.pointer("/name", "required", "is required"))
                    : own;
        }
    }

    @AutoClose
    private static final Apps APPS = new Apps(Api.class);

    @ParameterizedTest
    @EnumSource
    void aCalledServicesInstanceIsNotSent(Stack stack) {
        SERVICE.replies(
                409, "{\"status\":409,\"instance\":\"/internal/users\"}", "Content-Type: application/problem+json");

        assertThat(APPS.on(stack)
                        .get("/called")
                        .isProblem(409, "conflict")
                        .json()
                        .path("instance")
                        .asString())
                .isEqualTo("/called");
    }

    @ParameterizedTest
    @EnumSource
    void ownErrorsAreSentUnlessThereAreViolations(Stack stack) {
        assertThat(APPS.on(stack).get("/errors?violation=false").body())
                .contains("\"errors\":{\"email\":\"is taken\"}", "urn:order:7");
        assertThat(APPS.on(stack).get("/errors?violation=true").body())
                .contains("/name")
                .doesNotContain("email");
    }
}
