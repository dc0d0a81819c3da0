package dev.handled.outcome;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.annotation.Bean;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class StatusLookalikesTest {

    @AutoClose
    private static final Apps APPS = new Apps(Api.class);

    @RestController
    static class Api {

        @GetMapping("/number")
        void number() {
            throw new CompletionException(new NoSuchElementException());
        }

        @GetMapping("/response")
        void response() {
            throw new ArrayStoreException();
        }

        @Bean
        Handle<Integer> asNumber() {
            return Handle.on(NoSuchElementException.class, e -> 404);
        }

        @Bean
        Handle<ResponseEntity<String>> asEntity() {
            return Handle.on(
                    ArrayStoreException.class, e -> ResponseEntity.badRequest().body("no"));
        }
    }

    @ParameterizedTest
    @CsvSource({"/number, asNumber", "/response, asEntity"})
    void aHandleWhoseResultOnlyLooksLikeAStatusIsNamed(String path, String handle) {
        App app = APPS.on(Stack.TOMCAT);
        try (Logs logs = new Logs()) {
            app.get(path).isProblem(500, "internal");

            assertThat(logs.only()).contains(handle, "gives no status", "HttpStatus");
        }
        assertThat(app.bean(HandleRegistry.class)
                        .explain(new NoSuchElementException())
                        .toString())
                .contains("asNumber: 404", "gives no status");
    }
}
