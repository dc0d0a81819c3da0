package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Handle;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;

/** A status below 400 is no failure, even where it is thrown. */
class NonErrorStatusTest {

    @ResponseStatus(HttpStatus.NOT_MODIFIED)
    static class Unchanged extends RuntimeException {}

    static class Mapped extends RuntimeException {}

    static RuntimeException thrown(String name) {
        return switch (name) {
            case "status" -> new ResponseStatusException(HttpStatus.NOT_MODIFIED);
            case "annotated" -> new Unchanged();
            case "redirect" -> new ResponseStatusException(HttpStatus.SEE_OTHER);
            case "accepted" -> new ResponseStatusException(HttpStatus.ACCEPTED);
            case "mapped" -> new Mapped();
            default -> new IllegalStateException("a bug");
        };
    }

    @RestController
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class Servlet {
        @GetMapping("/{name}")
        void get(@PathVariable String name, HttpServletResponse response) {
            response.setHeader("ETag", "\"7\"");
            response.setHeader("Cache-Control", "max-age=60");
            response.setHeader("Location", "/next");
            throw thrown(name);
        }
    }

    @RestController
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class Reactive {
        @GetMapping("/{name}")
        void get(@PathVariable String name, ServerWebExchange exchange) {
            HttpHeaders headers = exchange.getResponse().getHeaders();
            headers.setETag("\"7\"");
            headers.setCacheControl("max-age=60");
            headers.set("Location", "/next");
            throw thrown(name);
        }
    }

    static class Handles {
        @Bean
        Handle<HttpStatusCode> alwaysFine() {
            return Handle.on(IllegalStateException.class, e -> HttpStatus.OK);
        }

        @Bean
        Handle<HttpStatusCode> unchanged() {
            return Handle.on(Mapped.class, e -> HttpStatus.NOT_MODIFIED);
        }
    }

    @AutoClose
    private static final Apps ON = new Apps(Servlet.class, Reactive.class, Handles.class);

    @AutoClose
    private static final Apps OFF = new Apps(Servlet.class, Reactive.class, "handled.enabled=false");

    private static List<Object> seen(Answer answer) {
        return List.of(
                answer.status(),
                answer.header("ETag"),
                answer.header("Cache-Control"),
                answer.header("Location"),
                answer.header("Content-Type"),
                answer.body().replaceAll("\"(timestamp|requestId)\":\"[^\"]+\"", ""));
    }

    @ParameterizedTest
    @EnumSource
    void aThrownStatusGoesOutAsWithoutTheStarter(Stack stack) {
        for (String path : List.of("/status", "/annotated", "/redirect", "/accepted")) {
            assertThat(seen(ON.on(stack).get(path)))
                    .as(path)
                    .isEqualTo(seen(OFF.on(stack).get(path)));
        }
        assertThat(ON.on(stack).get("/status").header("ETag")).containsExactly("\"7\"");
    }

    @ParameterizedTest
    @EnumSource
    void aHandlesNotModifiedKeepsTheCachingHeaders(Stack stack) {
        assertThat(seen(ON.on(stack).get("/mapped"))).startsWith(304, List.of("\"7\""), List.of("max-age=60"));
    }

    @ParameterizedTest
    @EnumSource
    void aHandleThatMapsAnExceptionToASuccessIsWarnedOfOnce(Stack stack) {
        App app = ON.on(stack);
        try (Logs logs = new Logs()) {
            assertThat(List.of(app.get("/bug").status(), app.get("/bug").status()))
                    .containsOnly(200);

            assertThat(logs.lines())
                    .filteredOn(line -> line.startsWith("WARN"))
                    .singleElement()
                    .asString()
                    .contains("'alwaysFine'", "200", "IllegalStateException: a bug");
        }
    }
}
