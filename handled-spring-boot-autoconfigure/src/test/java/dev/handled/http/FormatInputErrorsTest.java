package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.handled.docs.Manual;
import dev.handled.outcome.Outcome;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Size;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.template.TemplateAvailabilityProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.servlet.View;
import reactor.core.publisher.Mono;

/** What an API needs to keep the error format that it has. */
class FormatInputErrorsTest {

    record Item(
            @JsonProperty("display_name") @Size(min = 2, max = 5)
            String displayName,

            Integer count) {}

    record Basket(List<@Valid Item> items) {}

    @RestController
    static class Api {
        @PostMapping("/basket")
        void basket(@Valid @RequestBody Basket basket) {}

        @GetMapping("/page")
        void page(@RequestParam("page-size") @Min(1) int pageSize) {}

        @GetMapping("/form")
        void form(@Valid Item item) {}

        @GetMapping("/direct")
        void direct() {
            throw new ConstraintViolationException(validator.validate(new Item("secret", 1)));
        }

        @Autowired
        jakarta.validation.Validator validator;
    }

    static class Details {
        @Bean
        ProblemFormat format() {
            return (problem, outcome, exchange) -> outcome.inputErrors().stream()
                    .map(error -> String.join(
                            " ",
                            error.violation().name(),
                            error.objectName(),
                            error.field(),
                            error.constraint(),
                            new TreeMap<>(error.attributes()).toString(),
                            String.valueOf(error.rejectedValue())))
                    .collect(Collectors.joining("; "));
        }
    }

    private static final String TOO_LONG = "{\"items\":[{\"display_name\":\"secret\"}]}";

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void aFormatSeesTheJavaSideOfEachInputError(Stack stack) {
        try (App app = App.start(stack, Api.class, Details.class)) {
            assertThat(Stream.of(
                                    app.post("/basket", TOO_LONG),
                                    app.get("/page?page-size=0"),
                                    app.get("/page?page-size=x"),
                                    app.get("/page"),
                                    app.get("/form?count=x"),
                                    app.get("/direct"),
                                    app.post("/basket", "{\"items\":[{\"count\":\"x\"}]}"))
                            .map(Answer::body))
                    .containsExactly(
                            "/items/0/display_name basket items[0].displayName Size {max=5, min=2} secret",
                            "page-size  pageSize Min {value=1} 0",
                            "page-size  pageSize typeMismatch {} x",
                            "page-size  page-size required {} null",
                            "count item count typeMismatch {} x",
                            "/display_name item displayName Size {max=5, min=2} secret",
                            "/items/0/count  items[0].count typeMismatch {} x");
        }
    }

    @Test
    void theManualsFormatSendsItsOwnLayout() {
        try (App app = App.start(Stack.TOMCAT, Api.class, Manual.beans("outcome.inputErrors()"))) {
            assertThat(app.post("/basket", TOO_LONG).body())
                    .isEqualTo(
                            "[{\"field\":\"items[0].displayName\",\"rule\":\"Size\",\"limits\":{\"max\":5,\"min\":2}}]");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void oneSettingMakesFailedValidationA422AndNoRejectedValueIsShown(Stack stack) {
        try (App app = App.start(
                        stack,
                        App.With.SPRINGDOC,
                        Api.class,
                        "handled.validation-status=422",
                        "handled.catalog.path=/problems",
                        "handled.openapi.enabled=true");
                Logs logs = new Logs("dev.handled.explain")) {
            for (Answer invalid : List.of(
                    app.post("/basket", TOO_LONG),
                    app.get("/page?page-size=0"),
                    app.get("/form?displayName=secret"),
                    app.get("/direct"))) {
                assertThat(invalid.isProblem(422, "invalid_input").body())
                        .contains("\"errors\"", "/problems/invalid_input")
                        .doesNotContain("secret");
            }
            app.post("/basket", "{").isProblem(400, "invalid_input");
            app.get("/form?count=x").isProblem(400, "invalid_input");
            assertThat(logs.lines()).isNotEmpty().noneMatch(line -> line.contains("secret"));
            assertThat(app.get("/v3/api-docs")
                            .json()
                            .at("/paths/~1basket/post/responses")
                            .propertyNames())
                    .contains("400", "422");
        }
    }

    @Test
    void anotherValidationStatusStopsStartUp() {
        assertThatThrownBy(() -> App.start(null, "handled.validation-status=409"))
                .hasStackTraceContaining("400 or 422");
    }

    static class TwoApis {
        @Bean
        ProblemFormat format() {
            return new ProblemFormat() {
                @Override
                public Object body(Map<String, Object> problem, Outcome outcome, ProblemExchange exchange) {
                    return exchange.url() + " " + exchange.queryString().orElse("-");
                }

                @Override
                public MediaType contentType(Outcome outcome, ProblemExchange exchange) {
                    return exchange.path().startsWith("/xml") ? MediaType.APPLICATION_XML : MediaType.APPLICATION_JSON;
                }
            };
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFormatChoosesTheContentTypeAndReadsTheUrl(Stack stack) throws IOException {
        try (App app = App.start(stack, TwoApis.class)) {
            assertThat(Stream.of("/xml/a%20b?f=1", "/json")
                            .map(app::get)
                            .map(answer -> answer.header("Content-Type") + " " + answer.body()))
                    .containsExactly(
                            "[application/xml] " + app.uri("/xml/a%20b") + " f=1",
                            "[application/json] " + app.uri("/json") + " -");
            assertThat(app.raw(
                            "GET /xml/big?f=1 HTTP/1.1\r\nHost: " + app.uri("/").getAuthority()
                                    + "\r\nConnection: close\r\nX-Big: " + "x".repeat(20_000) + "\r\n\r\n"))
                    .contains("application/xml")
                    .endsWith(app.uri("/xml/big") + " f=1");
        }
    }

    private static String page(Map<String, ?> model) {
        return model.get("code") + " " + model.get("detail") + " "
                + String.valueOf(model.get("errorId")).matches("[0-9a-f]{16}") + " " + model.get("status");
    }

    @RestController
    static class Broken {
        @GetMapping("/broken")
        void broken() {
            throw Problem.of(ErrorKind.UNAVAILABLE)
                    .code("closed")
                    .message("Back soon")
                    .toException();
        }
    }

    static class ServletPage {
        @Bean
        View error() {
            return new View() {
                @Override
                public String getContentType() {
                    return "text/html";
                }

                @Override
                public void render(Map<String, ?> model, HttpServletRequest request, HttpServletResponse response)
                        throws IOException {
                    response.getWriter().write(page(model));
                }
            };
        }
    }

    static class ReactivePage {
        @Bean
        org.springframework.web.reactive.result.view.ViewResolver pages() {
            return (name, locale) -> Mono.just(new org.springframework.web.reactive.result.view.AbstractView() {
                @Override
                protected Mono<Void> renderInternal(
                        Map<String, Object> model, MediaType type, ServerWebExchange exchange) {
                    return exchange.getResponse()
                            .writeWith(Mono.just(exchange.getResponse()
                                    .bufferFactory()
                                    .wrap(page(model).getBytes(StandardCharsets.UTF_8))));
                }
            });
        }

        /** Lets Boot believe that there is a template for the view "error/5xx". */
        public static class Available implements TemplateAvailabilityProvider {
            @Override
            public boolean isTemplateAvailable(
                    String view, Environment environment, ClassLoader loader, ResourceLoader resources) {
                return view.equals("error/5xx") && environment.containsProperty("error-template");
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void anErrorPagesModelHasTheProblem(Stack stack) {
        try (App app = stack == Stack.NETTY
                ? App.start(stack, Broken.class, ReactivePage.class, "error-template=yes")
                : App.start(stack, Broken.class, ServletPage.class)) {
            assertThat(app.get("/broken", "Accept", "text/html").body()).isEqualTo("closed Back soon true 503");
        }
    }
}
