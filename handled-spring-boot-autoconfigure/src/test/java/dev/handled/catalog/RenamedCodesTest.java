package dev.handled.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.outcome.FailureReporter;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.OutcomeResolver;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.support.WebExchangeBindException;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebInputException;

class RenamedCodesTest {

    enum Common {
        BAD(400, "C400", "Check your input"),
        BODY(400, "C401", "The body is broken"),
        MISSING(404, "C404", "Nothing here"),
        BUG(400, "C500", "Sorry"),
        TAKEN(409, "C409", "{0} is taken"),
        SLOW(429, "C429", "Slow down"),
        SLOWER(429, "C429", "Slow down more");

        final int status;
        final String code;
        final String message;

        Common(int status, String code, String message) {
            this.status = status;
            this.code = code;
            this.message = message;
        }
    }

    record Signup(@NotBlank String name) {}

    @RestController
    static class Api {
        @Bean
        Handle<Problem> common() {
            return ProblemEnum.ofStatusCode(Common.class, each -> each.status)
                    .code(each -> each.code)
                    .message(each -> each.message)
                    .exposeMessage()
                    .sentFor(HttpMessageNotReadableException.class, Common.BODY)
                    .sentFor(ServerWebInputException.class, Common.BODY)
                    .sentFor(WebExchangeBindException.class, Common.BAD);
        }

        @PostMapping("/signups")
        void signUp(@Valid @RequestBody Signup signup) {}

        @GetMapping("/kinds/{kind}")
        @ApiProblems({"not_found", "C409", "C5"})
        void kind(@PathVariable ErrorKind kind) {
            throw Problem.of(kind).toException();
        }

        @GetMapping("/reason")
        void reason() {
            throw new ResponseStatusException(HttpStatus.NOT_FOUND, "No such order");
        }

        @GetMapping("/own")
        void own() {
            throw Problem.of(ErrorKind.NOT_FOUND).code("mine").toException();
        }
    }

    @AutoClose
    private static final Apps APPS = new Apps(
            Api.class,
            App.With.ACTUATOR,
            App.With.SPRINGDOC,
            "handled.openapi.enabled=true",
            "handled.catalog.path=/problems",
            "spring.messages.basename=i18n/renamed",
            "spring.messages.fallback-to-system-locale=false",
            "handled.codes.invalid_input=C400",
            "handled.codes.404=C404",
            "handled.codes.405=C405",
            "handled.codes.409=C409",
            "handled.codes.already-exists=C409A",
            "handled.codes.429=C429",
            "handled.codes.internal=C500",
            "handled.codes.5xx=C5");

    static Stream<Arguments> theNarrowestKeyWinsAndAnUnambiguousMessageIsBorrowed() {
        return Apps.onEachStack(
                arguments("/nowhere", 404, "C404", "Nothing here"),
                arguments("/reason", 404, "C404", "No such order"),
                arguments("/own", 404, "mine", ""),
                arguments("/signups", 405, "C405", ""),
                arguments("/kinds/CONFLICT", 409, "C409", ""),
                arguments("/kinds/ALREADY_EXISTS", 409, "C409A", ""),
                arguments("/kinds/RATE_LIMITED", 429, "C429", ""),
                arguments("/kinds/INTERNAL", 500, "C500", "Sorry"),
                arguments("/kinds/TIMEOUT", 504, "C5", ""),
                arguments("/kinds/FORBIDDEN", 403, "forbidden", ""));
    }

    @ParameterizedTest
    @MethodSource
    void theNarrowestKeyWinsAndAnUnambiguousMessageIsBorrowed(
            Stack stack, String path, int status, String code, String detail) {
        assertThat(APPS.on(stack)
                        .get(path)
                        .isProblem(status, code)
                        .json()
                        .path("detail")
                        .asString(""))
                .isEqualTo(detail);
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void invalidInputKeepsItsErrorsAndNeverShowsSpringsMessage(Stack stack) {
        App app = APPS.on(stack);

        assertThat(app.post("/signups", "{}").isProblem(400, "C400").body())
                .contains("Check your input", "\"pointer\":\"/name\"");
        assertThat(app.post("/signups", "{secret").isProblem(400, "C401").body())
                .contains("The body is broken", "malformed")
                .doesNotContain("secret");
    }

    @Test
    void theLogAndTheMetricsHaveTheNewCode() {
        App app = APPS.on(Stack.TOMCAT);
        try (Logs logs = new Logs()) {
            assertThat(app.get("/kinds/UNAVAILABLE")
                            .isProblem(503, "C5")
                            .json()
                            .path("retryable")
                            .asBoolean())
                    .isTrue();
            app.bean(FailureReporter.class)
                    .report(Outcome.of(app.bean(HandleRegistry.class), ErrorKind.UNAVAILABLE), () -> "job");

            assertThat(logs.lines()).hasSize(2).allMatch(line -> line.contains("failed with 503 C5"));
        }
        assertThat(app.bean(MeterRegistry.class)
                        .get("handled.errors")
                        .tags("code", "C5", "status", "503")
                        .counter()
                        .count())
                .isEqualTo(2);
    }

    @Test
    void translationsTakeEitherCode() {
        App app = APPS.on(Stack.TOMCAT);

        assertThat(app.get("/signups", "Accept-Language", "de").body()).contains("\"Alt\"");
        assertThat(app.get("/nowhere", "Accept-Language", "de").body()).contains("Neuer Titel", "Fehlt");
        assertThat(app.get("/reason", "Accept-Language", "de").body()).contains("No such order");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0400", "00401", "1_001_000", "404.10", "4E01", "NO"})
    void aCodeThatYamlChangesStopsStartUp(String code, @TempDir Path work) throws IOException {
        Path bare = Files.writeString(work.resolve("bare.yaml"), "handled:\n  codes:\n    404: " + code + " # ours\n");
        Path quoted =
                Files.writeString(work.resolve("quoted.yaml"), "handled.codes: {404: '" + code + "', 5xx: 50001}\n");

        assertThatThrownBy(() -> App.start(null, "spring.config.location=" + bare.toUri()))
                .hasStackTraceContaining("handled.codes[404] is written as " + code);
        try (App app = App.start(null, "spring.config.location=" + quoted.toUri())) {
            assertThat(Stream.of(ErrorKind.NOT_FOUND, ErrorKind.INTERNAL)
                            .map(kind -> app.bean(OutcomeResolver.class)
                                    .resolve(kind)
                                    .code()))
                    .containsExactly(code, "50001");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"invalid.input", "invalidinput", "INVALID_INPUT", "invalid-input", "400", "4XX"})
    void aKeyHasAnySpelling(String key) {
        try (App app = App.start(null, "handled.codes." + key + "=X", "handled.codes.gone=")) {
            assertThat(app.bean(OutcomeResolver.class)
                            .resolve(ErrorKind.INVALID_INPUT)
                            .code())
                    .isEqualTo("X");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"invalid_inputs", "200", "40x"})
    void anUnknownKeyStopsStartUp(String key) {
        assertThatThrownBy(() -> App.start(null, "handled.codes." + key + "=X"))
                .hasStackTraceContaining("handled.codes has the key '" + key);
    }
}
