package dev.handled.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.handled.Result;
import dev.handled.catalog.shop.Errors;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Stack;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The document lists what each operation names, and real replies are valid by it. */
class OperationsInOpenApiTest {

    private static final String BODY = "/content/application~1problem+json";

    @AutoClose
    private static final Apps APPS =
            new Apps(Errors.with(App.With.SPRINGDOC, Api.class, "handled.openapi.enabled=true"));

    private static final List<Errors.OrderError> CASES = List.of(
            new Errors.OrderError.Missing(7),
            new Errors.OrderError.Shipped(
                    Instant.EPOCH, Errors.Carrier.POST, List.of(new Errors.Parcel("a", 1)), Optional.empty()),
            Errors.OrderError.Blocked.ON_HOLD,
            Errors.OrderError.Blocked.STOCKTAKING);

    @RestController
    static class Api {

        @GetMapping("/result")
        Mono<ResponseEntity<Result<String, Errors.OrderError>>> result(@RequestParam int n) {
            return Mono.just(ResponseEntity.ok(Result.err(CASES.get(n))));
        }

        @GetMapping("/all")
        Result<List<String>, List<Errors.OrderError.Missing>> all() {
            return Result.ok(List.of());
        }

        @GetMapping("/thrown")
        void thrown() throws Errors.Weight, Errors.Mapped, Errors.Retired, Errors.Forgotten, Errors.ByBean {
            throw new Errors.TooHeavy();
        }

        @GetMapping("/wide")
        Result<String, Exception> wide() throws Exception {
            return Result.ok("");
        }

        @GetMapping("/own")
        @ApiResponse(responseCode = "422", description = "Mine")
        void own() throws Errors.TooHeavy {}

        @ExceptionHandler
        ResponseEntity<String> taken(Errors.ByBean error) {
            return ResponseEntity.status(418).body("mine");
        }
    }

    private static JsonNode responses(JsonNode document, String path) {
        return document.path("paths").path(path).path("get").path("responses");
    }

    private static List<?> faults(JsonNode document, JsonNode response, JsonNode body) {
        ObjectNode schema = (ObjectNode) response.requiredAt(BODY + "/schema").deepCopy();
        schema.set("components", document.get("components"));
        return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(schema)
                .validate(body);
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void eachOperationListsWhatItNames(Stack stack) {
        JsonNode document = APPS.on(stack).get("/v3/api-docs").json();
        JsonNode result = responses(document, "/result");

        assertThat(result.propertyNames()).containsExactly("200", "400", "404", "409", "503", "default");
        assertThat(responses(document, "/all").propertyNames()).containsExactly("200", "404", "default");
        assertThat(responses(document, "/thrown").propertyNames())
                .containsExactly("200", "410", "422", "429", "default");
        assertThat(responses(document, "/wide").propertyNames()).containsExactly("200", "default");
        assertThat(responses(document, "/own").at("/422/description").asString())
                .isEqualTo("Mine");
        assertThat(result.at("/409" + BODY + "/examples").propertyNames()).containsExactly("on hold", "shipped");
        assertThat(result.at("/503/headers").has("Retry-After")).isTrue();
        assertThat(result.at("/404").has("headers")).isFalse();
        assertThat(document.at("/components/schemas/OrderMissingProblem/allOf/1/properties/id")
                        .toString())
                .contains("integer", "int64");
    }

    @ParameterizedTest
    @CsvSource({"TOMCAT, openapi_3_1", "TOMCAT, openapi_3_0", "NETTY, openapi_3_1"})
    void realRepliesAndTheExamplesAreValid(Stack stack, String version) {
        try (App app = App.start(
                stack,
                Errors.with(
                        App.With.SPRINGDOC,
                        Api.class,
                        "handled.openapi.enabled=true",
                        "springdoc.api-docs.version=" + version))) {
            JsonNode document = app.get("/v3/api-docs").json();

            for (String call :
                    List.of("/result?n=0", "/result?n=1", "/result?n=2", "/result?n=3", "/result?n=x", "/thrown")) {
                Answer answer = app.get(call);
                JsonNode response =
                        responses(document, call.split("\\?", 2)[0]).required(Integer.toString(answer.status()));

                assertThat(faults(document, response, answer.json())).as(call).isEmpty();
                assertThat(faults(
                                document,
                                response,
                                response.at(BODY + "/examples")
                                        .path(answer.json().path("code").asString())
                                        .required("value")))
                        .as(call)
                        .isEmpty();
            }
            ObjectNode spoilt = ((ObjectNode) app.get("/result?n=1").json()).put("carrier", "PIGEON");
            ((ObjectNode) spoilt.at("/parcels/0")).put("grams", "heavy");
            assertThat(faults(document, responses(document, "/result").get("409"), spoilt.without("code")))
                    .hasSize(3);
        }
    }
}
