package dev.handled.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Handle;
import dev.handled.property.Problem;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Stack;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.TypeMismatchException;
import org.springframework.context.annotation.Bean;
import org.springframework.data.domain.Pageable;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.validation.BindException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.support.WebExchangeBindException;
import org.springframework.web.multipart.support.MissingServletRequestPartException;
import org.springframework.web.server.ServerWebInputException;
import tools.jackson.databind.JsonNode;

class EnumsInOpenApiTest {

    private static final String EXAMPLES = "/content/application~1problem+json/examples";

    enum RoomError {
        TAKEN(409, "R1", "Room {room} is taken"),
        CLOSED(409, "R1", "The hotel is closed"),
        INVALID(400, "R2", "Check the booking"),
        UNREADABLE(400, "R3", "The booking is broken"),
        NO_PART(400, "R4", "A part is missing");

        final int status;
        final String code;
        final String message;

        RoomError(int status, String code, String message) {
            this.status = status;
            this.code = code;
            this.message = message;
        }
    }

    static class RoomException extends RuntimeException {}

    @ApiProblems
    @Retention(RetentionPolicy.RUNTIME)
    @interface RoomErrors {
        RoomError[] value();
    }

    record Booking(@NotBlank String name) {}

    @RestController
    static class Api {
        @Bean
        Handle<Problem> roomErrors() {
            return ProblemEnum.ofStatusCode(RoomError.class, each -> each.status)
                    .code(each -> each.code)
                    .message(each -> each.message)
                    .carriedBy(RoomException.class, e -> RoomError.TAKEN)
                    .sentFor(BindException.class, RoomError.INVALID)
                    .sentFor(WebExchangeBindException.class, RoomError.INVALID)
                    .sentFor(HttpMessageNotReadableException.class, RoomError.UNREADABLE)
                    .sentFor(TypeMismatchException.class, RoomError.UNREADABLE)
                    .sentFor(MissingServletRequestPartException.class, RoomError.NO_PART)
                    .sentFor(ServerWebInputException.class, RoomError.UNREADABLE)
                    .arguments(e -> Map.of("room", 12));
        }

        @GetMapping("/both")
        @RoomErrors({RoomError.TAKEN, RoomError.CLOSED})
        void both() {}

        @GetMapping("/second")
        @RoomErrors(RoomError.CLOSED)
        void second() {}

        @PostMapping("/bookings")
        void book(@Valid @RequestBody Booking booking) {}

        @GetMapping("/rooms")
        void rooms(@RequestParam @Min(1) int floor) {}

        @PostMapping("/photos")
        void upload(@RequestPart @Valid Booking booking) {}

        @GetMapping("/guests")
        void guests(@RequestParam(defaultValue = "1") int floor, Pageable page) {}
    }

    @AutoClose
    private static final Apps APPS = new Apps(
            Api.class,
            App.With.SPRINGDOC,
            "handled.openapi.enabled=true",
            "handled.catalog.path=/problems",
            "handled.codes.invalid_input=R0");

    private static JsonNode document(Stack stack) {
        return APPS.on(stack).get("/v3/api-docs").json();
    }

    @Test
    void eachNamedConstantHasItsExample() {
        JsonNode paths = document(Stack.TOMCAT).path("paths");

        assertThat(paths.at("/~1both/get/responses/409" + EXAMPLES).findValuesAsString("detail"))
                .containsExactly("Room … is taken", "The hotel is closed");
        assertThat(paths.at("/~1both/get/responses/409" + EXAMPLES).propertyNames())
                .containsExactly("R1", "CLOSED");
        assertThat(paths.at("/~1second/get/responses/409" + EXAMPLES).findValuesAsString("detail"))
                .containsExactly("The hotel is closed");
    }

    @Test
    void namedArgumentsAreInTheCodesSchemaAndRenameNoResponsesSchema() {
        JsonNode document = document(Stack.TOMCAT);

        assertThat(document.at("/components/schemas/HandledError_R1/properties").has("room"))
                .isTrue();
        assertThat(document.at("/paths/~1both/get/responses/409")
                        .findValue("$ref")
                        .asString())
                .endsWith("/HandledProblem");
        assertThat(APPS.on(Stack.TOMCAT)
                        .get("/problems/R1")
                        .json()
                        .at("/members/room")
                        .asString(""))
                .isEqualTo("any");
        assertThat(document.at("/paths/~1both/get/responses/409" + EXAMPLES + "/R1/value/room")
                        .asString(""))
                .isEqualTo("…");
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void invalidInputIsDocumentedWithTheCodesThatAreSent(Stack stack) {
        App app = APPS.on(stack);
        JsonNode paths = document(stack).path("paths");

        JsonNode ofBody = paths.at("/~1bookings/post/responses/400" + EXAMPLES);
        assertThat(ofBody.propertyNames())
                .containsExactlyElementsOf(sorted(app.post("/bookings", "{}"), app.post("/bookings", "{")));
        assertThat(ofBody.at("/R2/value/errors/0/pointer").asString()).isEqualTo("/name");
        assertThat(paths.at("/~1rooms/get/responses/400" + EXAMPLES + "/R0/value/errors/0/parameter")
                        .asString())
                .isEqualTo("floor");
        assertThat(paths.at("/~1rooms/get/responses/400" + EXAMPLES).propertyNames())
                .containsExactlyElementsOf(
                        sorted(app.get("/rooms"), app.get("/rooms?floor=x"), app.get("/rooms?floor=0")));
        assertThat(app.get("/problems/R0", "Accept", "text/html").body()).contains("The list of errors");
        assertThat(app.get("/problems/invalid_input").status()).isEqualTo(404);
    }

    @Test
    void aMissingPartAndAnUnknownSortAreDocumentedToo() {
        JsonNode paths = document(Stack.TOMCAT).path("paths");
        Answer noPart = APPS.on(Stack.TOMCAT)
                .send("POST", "/photos", "--b--\r\n", "Content-Type", "multipart/form-data; boundary=b");

        noPart.isProblem(400, "R4");
        assertThat(paths.at("/~1photos/post/responses/400" + EXAMPLES).propertyNames())
                .containsExactly("R2", "R3", "R4");
        assertThat(paths.at("/~1guests/get/responses/400" + EXAMPLES).propertyNames())
                .containsExactly("R0", "R3");
    }

    private static List<String> sorted(Answer... answers) {
        return Stream.of(answers)
                .map(answer -> answer.json().path("code").asString())
                .distinct()
                .sorted()
                .toList();
    }
}
