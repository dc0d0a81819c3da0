package dev.handled.catalog.docs;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.handled.Handle;
import dev.handled.Result;
import dev.handled.catalog.ApiProblems;
import dev.handled.catalog.ProblemType;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import jakarta.validation.Valid;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springdoc.core.models.GroupedOpenApi;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

class TypedCodesTest {

    record RoomTaken(int room, String until) {}

    record Audited() {}

    record Own(String text) {}

    record Booking(
            @Size(min = 2, max = 20) String name,
            @Size(min = 1) List<String> guests,
            @Min(1) int nights,
            @DecimalMax(value = "99.5", inclusive = false) double tip) {}

    @RestController
    static class Api {
        @Bean
        Handle<Problem> roomTaken() {
            return ProblemType.of(RoomTaken.class, 409).code("room_taken").members("room", "until");
        }

        @Bean
        Handle<Problem> audited() {
            return ProblemType.of(Audited.class, 403).code("audit.running");
        }

        @Bean
        GroupedOpenApi open() {
            return GroupedOpenApi.builder()
                    .group("open")
                    .pathsToExclude("/admin")
                    .build();
        }

        @PostMapping("/bookings")
        Result<String, RoomTaken> book(@Valid @RequestBody Booking booking) {
            return Result.err(new RoomTaken(12, null));
        }

        @GetMapping("/admin")
        Result<String, Audited> admin() {
            return Result.err(new Audited());
        }

        @GetMapping("/own")
        @ApiProblems({"room_taken", "not_found", "forbidden", "rate_limited"})
        @ApiResponse(
                responseCode = "409",
                description = "Mine",
                content =
                        @Content(
                                mediaType = "application/json",
                                examples = @ExampleObject(name = "mine", value = "{}")))
        @ApiResponse(responseCode = "404", content = @Content(schema = @Schema(implementation = Own.class)))
        @ApiResponse(
                responseCode = "403",
                content = @Content(mediaType = "application/json", schema = @Schema(hidden = true)))
        @ApiResponse(responseCode = "429", content = @Content)
        String own() {
            return "";
        }
    }

    record Locked(int room, int floor) {}

    record LockedByStaff(int room, String secretStaff) {}

    @RestController
    static class SharedCode {
        @Bean
        Handle<Problem> locked() {
            return ProblemType.of(Locked.class, 409).code("locked").members("room", "floor");
        }

        @Bean
        Handle<Problem> lockedByStaff() {
            return ProblemType.of(LockedByStaff.class, 409)
                    .code("locked")
                    .members("room", "secretStaff")
                    .description("A secret");
        }

        @GetMapping("/rooms")
        Result<String, Locked> rooms() {
            return Result.ok("");
        }
    }

    @Test
    void aCodeHasOnlyTheFieldsThatTheDocumentsOperationsDeclare() {
        try (App app = App.start(Stack.TOMCAT, SharedCode.class, App.With.SPRINGDOC, "handled.openapi.enabled=true")) {
            JsonNode document = app.get("/v3/api-docs").json();

            assertThat(document.toString()).doesNotContain("secret");
            assertThat(document.at("/components/schemas/HandledError_locked/required")
                            .valueStream()
                            .map(JsonNode::asString))
                    .contains("room")
                    .doesNotContain("floor");
        }
    }

    private static List<?> faults(JsonNode document, String component, JsonNode body) {
        ObjectNode schema = JsonMapper.shared().createObjectNode().put("$ref", "#/components/schemas/" + component);
        schema.set("components", document.get("components"));
        return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(schema)
                .validate(body);
    }

    @ParameterizedTest
    @CsvSource({"TOMCAT, openapi_3_1", "NETTY, openapi_3_0"})
    void eachGroupHasItsOwnCodesBesideTheOpenResponses(Stack stack, String version) {
        try (App app = App.start(
                stack,
                Api.class,
                App.With.SPRINGDOC,
                "handled.openapi.enabled=true",
                "handled.include-limits=true",
                "springdoc.api-docs.version=" + version)) {
            JsonNode all = app.get("/v3/api-docs").json();
            JsonNode open = app.get("/v3/api-docs/open").json();
            JsonNode schemas = open.at("/components/schemas");

            assertThat(schemas.at("/HandledCode/enum").valueStream().map(JsonNode::asString))
                    .containsExactly("forbidden", "invalid_input", "not_found", "rate_limited", "room_taken");
            assertThat(open.toString()).doesNotContain("audit");
            assertThat(schemas.at("/HandledKnownProblem/discriminator/mapping/room_taken")
                            .asString())
                    .isEqualTo("#/components/schemas/HandledError_room_taken");
            assertThat(schemas.at("/HandledError_room_taken/required")
                            .valueStream()
                            .map(JsonNode::asString))
                    .contains("room", "code")
                    .doesNotContain("until");
            assertThat(open.path("paths").toString())
                    .contains("RoomTakenProblem")
                    .doesNotContain("HandledKnownProblem", "HandledError_", "HandledCode");
            assertThat(open.at("/paths/~1bookings/post/responses/409/x-problem-codes")
                            .toString())
                    .isEqualTo("[\"room_taken\"]");

            JsonNode invalid = app.post("/bookings", "{\"name\":\"a\",\"guests\":[],\"nights\":0,\"tip\":100}")
                    .json();
            JsonNode taken = app.post("/bookings", "{\"nights\":1,\"tip\":0}").json();
            for (JsonNode sent : List.of(invalid, taken, app.get("/admin").json())) {
                assertThat(faults(all, "HandledKnownProblem", sent))
                        .as(sent.toString())
                        .isEmpty();
            }
            assertThat(faults(all, "HandledKnownProblem", ((ObjectNode) taken).put("code", "room_takn")))
                    .isNotEmpty();
            assertThat(faults(all, "RoomTakenProblem", taken)).isEmpty();

            assertThat(invalid.path("errors")
                            .valueStream()
                            .map(error -> error.path("pointer").asString() + " " + error.path("min") + ".."
                                    + error.path("max")))
                    .containsExactly("/guests 1..", "/name 2..20", "/nights 1..", "/tip ..99.5");
            assertThat(invalid.findValuesAsString("inclusive")).containsExactly("false");
            assertThat(schemas.at("/HandledViolation/properties").propertyNames())
                    .contains("min", "max");

            JsonNode own = open.at("/paths/~1own/get/responses");
            assertThat(own.at("/409/content/application~1json/examples").propertyNames())
                    .containsExactly("mine");
            assertThat(Stream.of("409", "404", "403", "429")
                            .map(status -> own.path(status).path("x-problem-codes") + " "
                                    + own.path(status).findValuesAsString("$ref")))
                    .containsExactly(
                            "[\"room_taken\"] [#/components/schemas/RoomTakenProblem]",
                            "[\"not_found\"] [#/components/schemas/Own]",
                            "[\"forbidden\"] []",
                            "[\"rate_limited\"] []");
        }
    }

    @Test
    void codesThatLookAlikeHaveDifferentNames() {
        assertThat(Stream.of("order_not_found", "ORDER_NOT_FOUND", "order.not-found", "order-not-found", "주문", "결제")
                        .map(CodeComponents::nameOf))
                .doesNotHaveDuplicates()
                .allMatch(name -> name.matches("\\w+"));
    }
}
