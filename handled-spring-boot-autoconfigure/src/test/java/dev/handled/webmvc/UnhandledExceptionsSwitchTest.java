package dev.handled.webmvc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.outcome.FailureListener;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import jakarta.persistence.QueryTimeoutException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.ProblemDetailsConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

class UnhandledExceptionsSwitchTest {

    private static final List<String> HEARD = new CopyOnWriteArrayList<>();

    @RestController
    static class Api implements WebMvcConfigurer {
        @Override
        public void configureProblemDetails(ProblemDetailsConfigurer problems) {
            problems.renderUnhandledExceptions(true);
        }

        @Bean
        FailureListener listener() {
            return (outcome, errorId) -> HEARD.add(outcome.code());
        }

        @GetMapping("/{name}")
        void fail(@PathVariable String name) {
            throw switch (name) {
                case "duplicate" -> new DuplicateKeyException("secret");
                case "timeout" -> new QueryTimeoutException("secret");
                default -> new IllegalStateException("secret");
            };
        }
    }

    @Test
    void theStarterStillResponds() {
        try (App app = App.start(Stack.TOMCAT, Api.class)) {
            app.get("/duplicate").isProblem(409, "already_exists");
            app.get("/timeout").isProblem(504, "timeout");
            app.get("/bug").isProblem(500, "internal");
        }

        assertThat(HEARD).containsExactly("already_exists", "timeout", "internal");
    }
}
