package dev.handled.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Handle;
import dev.handled.Result;
import dev.handled.docs.Examples;
import dev.handled.http.ProblemFormat;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import dev.handled.testing.Answer;
import dev.handled.testing.Apps;
import dev.handled.testing.Stack;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.context.annotation.Bean;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.http.ResponseEntity;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.test.web.reactive.server.EntityExchangeResult;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.server.RouterFunctions;
import reactor.core.publisher.Mono;

/** A bare controller under MockMvc and WebTestClient gives what a real server gives. */
class StandaloneProblemsTest {

    private static final String BASE = "https://example.com/problems/";

    @AutoClose
    private static final Apps APPS = new Apps(Api.class, Handles.class, "handled.type-base-uri=" + BASE);

    static class Handles {
        @Bean
        Handle<RateLimit> quota() {
            return Handle.on(Examples.QuotaException.class, e -> RateLimit.after(e.resetsIn()));
        }
    }

    @RestController
    static class Api {

        @GetMapping("/declared")
        void declared() {
            throw new IllegalStateException(new Examples.QuotaException());
        }

        @GetMapping("/bug")
        void bug() {
            throw new IllegalStateException("secret");
        }

        @GetMapping("/built-in")
        void builtIn() {
            throw new DuplicateKeyException("secret");
        }

        @GetMapping("/own")
        void own() {
            throw new ArithmeticException();
        }

        @GetMapping("/result")
        Result<List<Integer>, Problem> result(@RequestParam int n) {
            return n > 0 ? Result.ok(List.of(n)) : Result.err(Problem.of(ErrorKind.CONFLICT));
        }

        @PostMapping("/post")
        void post() {}

        @ExceptionHandler
        ResponseEntity<String> own(ArithmeticException error) {
            return ResponseEntity.status(418).body("mine");
        }
    }

    static Stream<Arguments> calls() {
        return Stream.of(Handles.class, new Handles().quota())
                .map(bean -> StandaloneProblems.of(bean).setting("handled.type-base-uri", BASE))
                .flatMap(problems -> Stream.of(
                                "/declared",
                                "/bug",
                                "/built-in",
                                "/own",
                                "/result?n=1",
                                "/result?n=0",
                                "/result?n=x",
                                "/post",
                                "/nowhere")
                        .map(path -> Arguments.of(path, problems)));
    }

    private static String seen(int status, List<String> wait, String body) {
        return status + " " + wait + " " + body.replaceAll("\\p{XDigit}{16}", "id");
    }

    private static String real(Stack stack, String path) {
        Answer answer = APPS.on(stack).get(path);
        return seen(answer.status(), answer.header("Retry-After"), answer.body());
    }

    @ParameterizedTest
    @MethodSource("calls")
    void underMockMvc(String path, StandaloneProblems problems) throws Exception {
        MockHttpServletResponse reply = MockMvcBuilders.standaloneSetup(new Api())
                .apply(problems)
                .build()
                .perform(MockMvcRequestBuilders.get(path))
                .andReturn()
                .getResponse();

        assertThat(seen(reply.getStatus(), reply.getHeaders("Retry-After"), reply.getContentAsString()))
                .isEqualTo(real(Stack.TOMCAT, path));
    }

    @ParameterizedTest
    @MethodSource("calls")
    void underWebTestClient(String path, StandaloneProblems problems) {
        EntityExchangeResult<String> reply = WebTestClient.bindToController(new Api())
                .apply(problems)
                .build()
                .get()
                .uri(path)
                .exchange()
                .expectBody(String.class)
                .returnResult();

        assertThat(seen(
                        reply.getStatus().value(),
                        reply.getResponseHeaders().getOrEmpty("Retry-After"),
                        reply.getResponseBody()))
                .isEqualTo(real(Stack.NETTY, path));
    }

    @Test
    void aRouteGetsItsFormatToo() {
        WebTestClient.bindToRouterFunction(RouterFunctions.route()
                        .GET("/", request -> Mono.error(new Examples.QuotaException()))
                        .build())
                .apply(StandaloneProblems.of(Handles.class, ProblemFormat.boot()))
                .build()
                .get()
                .uri("/")
                .exchange()
                .expectBody()
                .jsonPath("error")
                .isEqualTo("Too Many Requests");
    }
}
