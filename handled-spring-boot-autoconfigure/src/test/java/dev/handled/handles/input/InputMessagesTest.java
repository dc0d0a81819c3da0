package dev.handled.handles.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.Apps;
import dev.handled.testing.Stack;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.NotBlank;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.validation.Validator;
import org.springframework.web.bind.WebDataBinder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.InitBinder;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

/** Input errors are worded by the application's messages, with the keys that Spring uses. */
class InputMessagesTest {

    @AutoClose
    private static final Apps APPS = new Apps(
            Api.class, "spring.messages.basename=i18n/input", "spring.messages.use-code-as-default-message=true");

    record Signup(@NotBlank String name, String password, Integer age, Integer height) {}

    @RestController
    static class Api {

        @InitBinder("signup")
        void rules(WebDataBinder binder) {
            binder.addValidators(Validator.forInstanceOf(Signup.class, (signup, errors) -> {
                if ("short".equals(signup.password())) {
                    errors.rejectValue("password", "password.short", new Object[] {8}, null);
                } else if ("common".equals(signup.password())) {
                    errors.rejectValue("password", "password.common", new Object[] {100}, "is among the top {0}");
                }
            }));
        }

        @GetMapping("/signup")
        void signup(@Valid Signup signup) {}

        @GetMapping("/list")
        void list(@RequestParam @Max(50) int size) {}
    }

    static Stream<Arguments> eachErrorIsResolved() {
        return Apps.onEachStack(
                Arguments.of("/signup?name=a&password=short", "en", "needs 8 characters"),
                Arguments.of("/signup?name=a&password=short", "de-CH", "braucht 8 Zeichen"),
                Arguments.of("/signup?name=a&password=common", "en", "is among the top 100"),
                Arguments.of("/signup?name=", "en", "Your name is missing"),
                Arguments.of("/signup?name=a&age=secret", "en", "takes a number"),
                Arguments.of("/signup?name=a&height=secret", "en", "has the wrong type or format"));
    }

    @ParameterizedTest
    @MethodSource
    void eachErrorIsResolved(Stack stack, String path, String language, String text) {
        JsonNode problem = APPS.on(stack)
                .get(path, "Accept-Language", language)
                .isProblem(400, "invalid_input")
                .json();

        assertThat(problem.path("errors").findValuesAsString("detail")).containsExactly(text);
        assertThat(problem.path("detail").asString()).isEqualTo("Mend this: " + text);
        assertThat(problem.path("title").asString()).isEqualTo("Not signed up");
    }

    @ParameterizedTest
    @EnumSource
    void soAreThoseOfParameters(Stack stack) {
        assertThat(APPS.on(stack)
                        .get("/list?size=51")
                        .json()
                        .at("/errors/0/detail")
                        .asString())
                .isEqualTo("is at most 50");
        assertThat(APPS.on(stack).get("/list").json().path("detail").asString()).isEqualTo("Send size");
    }
}
