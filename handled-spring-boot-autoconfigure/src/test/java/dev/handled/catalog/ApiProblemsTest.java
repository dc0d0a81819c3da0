package dev.handled.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.catalog.codes.ShopError;
import dev.handled.catalog.codes.ShopException;
import dev.handled.docs.Manual;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

class ApiProblemsTest {

    private static final String BODY = "/content/application~1problem+json";

    @ApiProblems
    @Retention(RetentionPolicy.RUNTIME)
    @interface ShopErrors {
        ShopError[] value();
    }

    @RestController
    @ApiProblems("rate_limited")
    static class Api {
        @GetMapping("/codes")
        @ApiProblems("S1")
        void codes() {}

        @GetMapping("/constants")
        @ShopErrors(ShopError.CARD_DECLINED)
        void constants() {}

        @GetMapping("/thrown")
        void thrown() throws ShopException {}

        @GetMapping("/described")
        @ApiProblems("S1")
        @ApiResponse(responseCode = "200", description = "Fine")
        @ApiResponse(responseCode = "404", description = "No such order")
        @ApiResponse(responseCode = "409", description = "Too late")
        @ApiResponse(responseCode = "410", description = "Empty", content = @Content)
        String described() {
            return "";
        }
    }

    @RestController
    static class Misspelt {
        @GetMapping("/misspelt")
        @ApiProblems("rate_limted")
        void misspelt() {}
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void theDocumentListsCodesAndConstants(Stack stack) {
        try (App app = App.start(
                stack,
                App.With.SPRINGDOC,
                Api.class,
                Manual.beans("ShopException::getArgs"),
                "handled.openapi.enabled=true")) {
            JsonNode paths = app.get("/v3/api-docs").json().path("paths");

            assertThat(Stream.of("codes", "constants", "thrown")
                            .map(path -> paths.at("/~1" + path + "/get/responses")
                                    .propertyNames()
                                    .toString()))
                    .containsExactly(
                            "[200, 404, 429, default]",
                            "[200, 402, 429, default]",
                            "[200, 402, 404, 429, 500, default]");
            JsonNode described = paths.at("/~1described/get/responses");
            assertThat(described.at("/404/description").asString()).isEqualTo("No such order");
            assertThat(described.at("/404/content").propertyNames()).containsExactly("application/problem+json");
            assertThat(described.at("/404" + BODY + "/examples/S1/value/detail").asString())
                    .isEqualTo("No order …");
            assertThat(described.at("/409" + BODY + "/examples").propertyNames())
                    .containsExactly("conflict");
            assertThat(described.at("/410").has("content")).isFalse();
            assertThat(described.at("/200" + BODY).isMissingNode()).isTrue();
        }
    }

    @Test
    void anUnknownCodeOrConstantStopsStartUp() {
        assertThatThrownBy(() -> App.start(Stack.TOMCAT, Misspelt.class))
                .hasMessageContainingAll("Misspelt.misspelt", "'rate_limted'", "Did you mean 'rate_limited'?");
        assertThatThrownBy(() -> App.start(Stack.NETTY, Api.class)).hasMessageContaining("is not declared");
    }

    @Test
    void aTestSliceWhichLacksTheDeclarationsOnlyGetsAWarning() {
        try (Logs logs = new Logs();
                App app = App.start(Stack.TOMCAT, Misspelt.class, Slice.class)) {
            assertThat(logs.lines()).anyMatch(line -> line.contains("rate_limted"));
        }
    }

    /** Sets what a slice sets, once the auto-configurations are chosen. */
    static class Slice {
        @Bean
        static BeanFactoryPostProcessor slice(ConfigurableEnvironment environment) {
            return beans -> TestPropertyValues.of("spring.boot.enableautoconfiguration=false")
                    .applyTo(environment);
        }
    }
}
