package dev.handled.catalog.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Handle;
import dev.handled.catalog.ProblemType;
import dev.handled.http.ProblemFormat;
import dev.handled.property.InputError;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import jakarta.servlet.Filter;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;
import org.springframework.context.annotation.Bean;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class EnvelopeDocumentsTest {

    private static final String JSON = "/content/application~1json";

    record Envelope<T>(String code, Object message, T data, Instant at, long millis, UUID id) {
        Envelope(String code, Object message, T data) {
            this(code, message, data, Instant.now(), System.currentTimeMillis(), UUID.randomUUID());
        }
    }

    static class Loose extends HashMap<String, Object> {}

    static class SoldOut extends RuntimeException {}

    record Order(@NotBlank String name) {}

    private static Type type;
    private static ProblemFormat format;

    @RestController
    static class Api {
        @Bean
        ProblemFormat format() {
            return type != null ? ProblemFormat.of(type, format) : format;
        }

        @Bean
        Handle<Problem> soldOut() {
            return ProblemType.of(SoldOut.class, 409).code("sold_out").message("No tea is left");
        }

        @PostMapping("/orders")
        Envelope<Object> order(@Valid @RequestBody Order order) throws SoldOut {
            throw new SoldOut();
        }
    }

    private static App start(Stack stack, Type bodyType, ProblemFormat body) {
        type = bodyType;
        format = body;
        return App.start(
                stack, Api.class, App.With.SPRINGDOC, "handled.openapi.enabled=true", "handled.catalog.path=/problems");
    }

    private static JsonNode responses(JsonNode document) {
        return document.at("/paths/~1orders/post/responses");
    }

    private static JsonNode withoutVarying(JsonNode body) {
        return ((ObjectNode) body.deepCopy()).without(List.of("at", "millis", "id"));
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void theEnvelopeHasItsSchemaAndTrueExamples(Stack stack) {
        try (App app = start(
                stack,
                new ParameterizedTypeReference<Envelope<Object>>() {}.getType(),
                (problem, outcome, exchange) -> new Envelope<>(
                        outcome.code(),
                        outcome.message().orElse(null),
                        outcome.inputErrors().stream()
                                .map(InputError::field)
                                .findFirst()
                                .orElse(null)))) {
            JsonNode document = app.get("/v3/api-docs").json();
            JsonNode responses = responses(document);
            JsonNode example = responses.at("/409" + JSON + "/examples/sold_out/value");

            assertThat(responses.findValuesAsString("$ref"))
                    .hasSize(4)
                    .containsOnly("#/components/schemas/EnvelopeObject");
            assertThat(withoutVarying(example))
                    .isEqualTo(withoutVarying(
                            app.post("/orders", "{\"name\":\"tea\"}").json()));
            assertThat(withoutVarying(responses.at("/400" + JSON + "/examples/invalid_input/value")))
                    .isEqualTo(withoutVarying(app.post("/orders", "{}").json()));
            assertThat(app.get("/problems/sold_out").json().path("example")).isEqualTo(example);
            assertThat(example.path("at").asString()).isEqualTo("2030-01-31T12:00:00Z");
            assertThat(document.at("/components/schemas").propertyNames())
                    .containsExactlyInAnyOrder("EnvelopeObject", "Order", "HandledCode");
        }
    }

    @Test
    void whereTheFormatReturnsNullTheStandardBodyIsDocumented() {
        try (App app = start(
                Stack.TOMCAT,
                Loose.class,
                (problem, outcome, exchange) -> outcome.status() == 400 ? Map.of("code", "C001") : null)) {
            JsonNode document = app.get("/v3/api-docs").json();

            assertThat(responses(document).at("/400" + JSON + "/schema").toString())
                    .contains("additionalProperties")
                    .doesNotContain("empty");
            assertThat(responses(document).at("/409/content").propertyNames())
                    .containsExactly("application/problem+json");
            assertThat(responses(document).at("/default/content").propertyNames())
                    .containsExactly("application/json", "application/problem+json");
            assertThat(document.at("/components/schemas/HandledKnownProblem/discriminator/mapping")
                            .propertyNames())
                    .containsExactly("sold_out");
            assertThat(document.at("/components/schemas").has("HandledCode"))
                    .as("the format changes a code")
                    .isFalse();
        }
    }

    @Test
    void aFormatThatFailsOrReadsTheExceptionHasNoExample() {
        try (Logs logs = new Logs();
                App app = start(
                        Stack.TOMCAT,
                        Envelope.class,
                        (problem, outcome, exchange) -> new Envelope<>(
                                outcome.code(),
                                outcome.status() == 400
                                        ? exchange.requestHeader("X-Tenant").orElseThrow()
                                        : outcome.error().getClass().getName(),
                                null))) {
            JsonNode responses = responses(app.get("/v3/api-docs").json());

            assertThat(responses.at("/400" + JSON).propertyNames()).containsExactly("schema");
            assertThat(responses.at("/409" + JSON).propertyNames()).containsExactly("schema");
            assertThat(app.get("/problems/sold_out").json().has("example")).isFalse();
            assertThat(logs.lines())
                    .anyMatch(line -> line.startsWith("INFO The ProblemFormat") && line.contains("no example"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"traceId", "tenant"})
    void aFieldThatOnlyARealProblemHasIsNotShownAsNull(String field) {
        try (App app = start(
                Stack.TOMCAT,
                Envelope.class,
                (problem, outcome, exchange) ->
                        new Envelope<>(outcome.code(), problem.get("detail"), problem.get(field)))) {
            JsonNode example = responses(app.get("/v3/api-docs").json()).at("/409" + JSON + "/examples/sold_out/value");

            assertThat(withoutVarying(example).toString())
                    .isEqualTo("{\"code\":\"sold_out\",\"message\":\"No tea is left\"}");
        }
    }

    @RestController
    static class Plain {
        @Bean
        ProblemFormat format() {
            return ProblemFormat.of(
                    Envelope.class,
                    (problem, outcome, exchange) -> new Envelope<>(outcome.code(), MDC.get("user"), null));
        }

        @Bean
        Filter signedIn() {
            return (request, response, chain) -> {
                try (MDC.MDCCloseable user = MDC.putCloseable("user", "alice")) {
                    chain.doFilter(request, response);
                }
            };
        }

        @GetMapping("/names")
        String name(@RequestParam int id) {
            return "";
        }
    }

    @Test
    void theEnvelopeCanBeTheOnlySchemaAndShowsNothingOfItsFirstReader() {
        try (App app = App.start(Stack.TOMCAT, Plain.class, App.With.SPRINGDOC, "handled.openapi.enabled=true")) {
            assertThat(app.get("/v3/api-docs").body())
                    .contains("\"code\":\"invalid_input\"")
                    .doesNotContain("alice", "'errors'");
        }
    }

    @Test
    void besideAFormatOfUnknownTypeTheCatalogueHasTheMessage() {
        try (App app = start(Stack.TOMCAT, null, ProblemFormat.boot())) {
            assertThat(app.get("/problems/sold_out").json().path("message").asString(""))
                    .isEqualTo("No tea is left");
            assertThat(app.get("/problems/sold_out", "Accept", "text/html").body())
                    .contains("No tea is left");
            assertThat(responses(app.get("/v3/api-docs").json()).path("409").propertyNames())
                    .containsExactly("description", "x-problem-codes");
        }
    }
}
