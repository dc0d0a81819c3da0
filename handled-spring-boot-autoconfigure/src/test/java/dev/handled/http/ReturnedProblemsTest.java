package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Result;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Stack;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

class ReturnedProblemsTest {

    private static final Problem SOLD_OUT = Problem.of(ErrorKind.CONFLICT).code("sold_out");

    @AutoClose
    private static final Apps APPS = new Apps(Api.class);

    @RestController
    static class Api {

        @GetMapping("/bare")
        Problem bare() {
            return SOLD_OUT;
        }

        @GetMapping("/later")
        CompletableFuture<Problem> later() {
            return CompletableFuture.supplyAsync(() -> SOLD_OUT);
        }

        @GetMapping("/untyped")
        Mono<Object> untyped() {
            return Mono.just(SOLD_OUT);
        }

        @GetMapping("/entity")
        ResponseEntity<?> entity(@RequestParam int status) {
            return ResponseEntity.status(status).header("X-Shelf", "7").body(SOLD_OUT);
        }

        @GetMapping("/optional")
        Optional<Object> optional(@RequestParam int n) {
            return Optional.of(
                    List.of(SOLD_OUT, Result.err(SOLD_OUT), List.of("plain")).get(n));
        }

        @GetMapping("/optional/problem")
        Mono<Optional<Problem>> optionalProblem() {
            return Mono.just(Optional.of(SOLD_OUT));
        }

        @GetMapping("/optional/result")
        Mono<ResponseEntity<Optional<Result<String, Problem>>>> optionalResult() {
            return Mono.just(ResponseEntity.ok(Optional.of(Result.err(SOLD_OUT))));
        }

        @GetMapping("/handled")
        void handled() {
            throw new ArithmeticException();
        }

        @ExceptionHandler
        Problem handler(ArithmeticException error) {
            return SOLD_OUT;
        }
    }

    @ParameterizedTest
    @EnumSource
    void aReturnedProblemIsSent(Stack stack) {
        App app = APPS.on(stack);
        for (String path : List.of(
                "/bare",
                "/later",
                "/untyped",
                "/entity?status=200",
                "/entity?status=409",
                "/handled",
                "/optional/problem",
                "/optional/result",
                "/optional?n=0",
                "/optional?n=1")) {
            app.get(path).isProblem(409, "sold_out");
        }
        assertThat(app.get("/optional?n=2").stableBody()).isEqualTo("['plain']");
        assertThat(app.get("/entity?status=402").isProblem(402, "sold_out").header("X-Shelf"))
                .containsExactly("7");
    }
}
