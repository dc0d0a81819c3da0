package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Stack;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.validation.BindException;
import org.springframework.validation.ObjectError;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebInputException;

/** Texts that the application did not declare. */
class LeaksTest {

    @AutoClose
    private static final Apps APPS = new Apps(
            Api.class, "spring.mvc.apiversion.use.header=Version", "spring.webflux.apiversion.use.header=Version");

    record Attempt(int number, Optional<Object> failure) {}

    @RestController
    static class Api {

        @GetMapping(path = "/extensions", version = "1")
        void extensions() {
            IOException secret = new IOException("secret");
            throw Problem.of(ErrorKind.CONFLICT)
                    .extension("list", List.of(secret))
                    .extension("array", new Object[] {secret})
                    .extension("key", Map.of(secret, 1))
                    .extension("deep", Map.of("attempts", List.of(new Attempt(1, Optional.of(secret)))))
                    .extension("kept", List.of(1))
                    .toException();
        }

        @GetMapping(path = "/own", version = "1")
        void own() {
            throw new ServerWebInputException("Name a shop");
        }

        /** As Spring's binder reports Kotlin's null check. The consumer's install check has the real one. */
        @GetMapping(path = "/kotlin", version = "1")
        void kotlin() throws BindException {
            BindException invalid = new BindException(new Object(), "form");
            invalid.addError(new ObjectError(
                    Attempt.class.getName(),
                    "Parameter specified as non-null is null: method " + Attempt.class.getName()
                            + ".<init>, parameter name"));
            throw invalid;
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void anExtensionWithAnExceptionAtAnyDepthIsLeftOut(Stack stack) {
        assertThat(APPS.on(stack).get("/extensions", "Version", "1").stableBody())
                .endsWith("'code':'conflict','kept':[1]}");
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void aFrameworksTextIsNoDeclaration(Stack stack) {
        App app = APPS.on(stack);

        for (String version : List.of("secret", "987")) {
            assertThat(app.get("/own", "Version", version)
                            .isProblem(400, "bad_request")
                            .body())
                    .doesNotContain(version);
        }
        assertThat(app.get("/own", "Version", "1").body()).contains("Name a shop");
    }

    @Test
    void kotlinsNullCheckNamesOnlyTheMissingField() {
        assertThat(APPS.on(Stack.TOMCAT).get("/kotlin", "Version", "1").stableBody())
                .endsWith("'errors':[{'pointer':'/name','code':'required','detail':'is required'}]}");
    }
}
