package dev.handled.handles.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Stack;
import jakarta.validation.Valid;
import jakarta.validation.constraints.AssertTrue;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.core.convert.converter.Converter;
import org.springframework.format.annotation.DateTimeFormat;
import org.springframework.http.HttpStatus;
import org.springframework.util.Assert;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import tools.jackson.databind.JsonNode;

/** The input errors that a team meets first. */
class InputErrorTextsTest {

    @AutoClose
    private static final Apps APPS = new Apps(Api.class, ToOrder.class, "spring.messages.basename=i18n/week");

    enum Size {
        @JsonProperty("s")
        SMALL,
        @JsonProperty("l")
        LARGE
    }

    record Parcel(
            Integer count,
            Boolean fragile,
            Speed speed,
            Size size,
            List<Size> sizes,
            LocalDate due,

            @JsonProperty("sent_on") @JsonFormat(pattern = "dd/MM/yyyy")
            LocalDate sent,

            @jakarta.validation.constraints.Size(max = 1) String label) {}

    record Order(long id) {}

    enum Speed {
        SLOW;

        @JsonValue
        String text() {
            return "slow";
        }

        @JsonCreator
        static Speed of(String text) {
            Assert.isTrue(text.equals("slow"), "unknown");
            return SLOW;
        }
    }

    public static class Terms {
        @AssertTrue
        private boolean isAccepted;

        public boolean isAccepted() {
            return isAccepted;
        }

        public void setAccepted(boolean accepted) {
            isAccepted = accepted;
        }
    }

    static class ToOrder implements Converter<String, Order> {
        @Override
        public Order convert(String id) {
            return null;
        }
    }

    @RestController
    static class Api {
        @PostMapping("/parcels")
        void parcel(@Valid @RequestBody Parcel parcel) {}

        @GetMapping("/parcels/{id}")
        void parcel(@PathVariable long id, @RequestParam String view) {}

        @GetMapping("/search")
        void search(
                @RequestParam(required = false) List<Size> size,
                @RequestParam(required = false) @DateTimeFormat(pattern = "dd.MM.yy") LocalDate from) {}

        @GetMapping("/form")
        void form(Parcel parcel) {}

        @PostMapping("/terms")
        void terms(@Valid @RequestBody Terms terms) {}

        @GetMapping("/terms")
        void termsForm(@Valid Terms terms) {}

        @GetMapping("/orders/{order}")
        void order(@PathVariable Order order) {}

        @GetMapping("/orders")
        void orders(@RequestParam Order order) {}

        @GetMapping("/status/{status}")
        void status(@PathVariable int status, @RequestParam(required = false) String reason) {
            throw new ResponseStatusException(HttpStatus.valueOf(status), reason);
        }
    }

    private static Answer send(App app, String request, String language) {
        String[] parts = request.replace('\'', '"').split(" ", 2);
        return app.send(
                parts.length > 1 ? "POST" : "GET",
                parts[0],
                parts.length > 1 ? parts[1] : null,
                "Content-Type",
                "application/json",
                "Accept-Language",
                language);
    }

    static Stream<Arguments> inGerman() {
        return Apps.onEachStack(
                arguments("/parcels {'count':'x'}", "count ist keine Anzahl"),
                arguments("/parcels {'fragile':'x'}", "hat den falschen Typ"),
                arguments("/parcels {,", "ist kein JSON (Zeile 1, Spalte 2)"),
                arguments("/parcels {'label':'xx'}", "Größe muss zwischen 0 und 1 sein"),
                arguments("/parcels/x?view=a", "ist keine Zahl"),
                arguments("/parcels/7", "fehlt"),
                arguments("/form?fragile=x", "hat den falschen Typ"),
                arguments("/orders/7", "geht nicht"));
    }

    @ParameterizedTest
    @MethodSource
    void inGerman(Stack stack, String request, String detail) {
        Answer german = send(APPS.on(stack), request, "de-CH").isProblem(400, "invalid_input");

        assertThat(german.json().at("/errors/0/detail").asString()).isEqualTo(detail);
        assertThat(german.header("Content-Language")).containsExactly("de");
        assertThat(send(APPS.on(stack), request, "is").header("Content-Language"))
                .isEmpty();
    }

    static Stream<Arguments> theEntrySaysWhatWouldDo() {
        String mismatch = ",'code':'type_mismatch','detail':'has the wrong type or format',";
        return Apps.onEachStack(
                arguments("/parcels {'size':'secret'}", "'pointer':'/size'" + mismatch + "'allowed':['s','l']"),
                arguments("/parcels {'sizes':['secret']}", "'pointer':'/sizes/0'" + mismatch + "'allowed':['s','l']"),
                arguments("/parcels {'due':'01.02.2027'}", "'pointer':'/due'" + mismatch + "'format':'yyyy-MM-dd'"),
                arguments("/parcels {'sent_on':'secret'}", "'pointer':'/sent_on'" + mismatch + "'format':'dd/MM/yyyy'"),
                arguments(
                        "/parcels {'speed':'secret'}",
                        "'pointer':'/speed','code':'invalid','detail':'is not valid','allowed':['slow']"),
                arguments("/search?size=secret", "'parameter':'size'" + mismatch + "'allowed':['SMALL','LARGE']"),
                arguments("/search?from=secret", "'parameter':'from'" + mismatch + "'format':'dd.MM.yy'"),
                arguments("/form?due=secret", "'parameter':'due'" + mismatch + "'format':'yyyy-MM-dd'"),
                arguments(
                        "/terms {'accepted':false}",
                        "'pointer':'/accepted','code':'assert_true','detail':'must be true'"),
                arguments(
                        "/terms?accepted=false", "'parameter':'accepted','code':'assert_true','detail':'must be true'"),
                arguments("/orders/7", "'parameter':'order','code':'invalid','detail':'is not valid'"),
                arguments("/orders?order=7", "'parameter':'order','code':'invalid','detail':'is not valid'"),
                arguments("/orders?order=", "'parameter':'order','code':'required','detail':'is required'"));
    }

    @ParameterizedTest
    @MethodSource
    void theEntrySaysWhatWouldDo(Stack stack, String request, String entry) {
        assertThat(send(APPS.on(stack), request, "en")
                        .isProblem(400, "invalid_input")
                        .stableBody())
                .endsWith("'errors':[{" + entry + "}]}");
    }

    @ParameterizedTest
    @EnumSource
    void theTranslationOfAKindServesSpringsOwnCodeForItsStatus(Stack stack) {
        App app = APPS.on(stack);

        assertThat(send(app, "/status/503", "de").stableBody())
                .contains("'title':'Geschlossen'", "'detail':'Bald wieder da'", "service_unavailable");
        assertThat(send(app, "/status/503?reason=Own", "de").stableBody()).contains("'detail':'Own'");
        assertThat(send(app, "/status/401", "de").stableBody()).contains("'title':'Bitte anmelden'");
        assertThat(Stream.of("de", "fr")
                        .map(language -> send(app, "/status/409", language).header("Content-Language")))
                .containsExactly(List.of("de"), List.of());
    }

    private static final String WITH_LOMBOK = """
            import com.fasterxml.jackson.annotation.JsonProperty;
            import dev.handled.Handle;
            import dev.handled.catalog.ProblemEnum;
            import dev.handled.property.Problem;
            import java.util.List;
            import lombok.*;
            import org.springframework.context.annotation.Bean;
            import org.springframework.web.bind.annotation.*;

            @RestController
            public class LombokApi {
                @Value public static class Made { @NonNull @JsonProperty("first_name") String firstName; }

                @Value @Builder @tools.jackson.databind.annotation.JsonDeserialize(builder = Built.BuiltBuilder.class)
                public static class Built {
                    @NonNull String name;
                    @tools.jackson.databind.annotation.JsonPOJOBuilder(withPrefix = "") public static class BuiltBuilder {}
                }

                public record Both(List<Made> made, Built built) {}

                @Getter @RequiredArgsConstructor public enum Code { UNPAID(402, "Pay first"); private final int status; private final String message; }

                @Getter @RequiredArgsConstructor public static class CodeException extends RuntimeException { private final Code code; }

                @Bean Handle<Problem> codes() {
                    return ProblemEnum.ofStatusCode(Code.class, Code::getStatus).message(Code::getMessage).carriedBy(CodeException.class, CodeException::getCode);
                }

                @PostMapping("/both") void both(@RequestBody Both both) { throw new CodeException(Code.UNPAID); }

                @GetMapping("/made") void made(Made made) {}
            }""";

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void lomboksNonNullNamesTheMissingField(Stack stack, @TempDir Path directory) throws Exception {
        Path source = Files.writeString(directory.resolve("LombokApi.java"), WITH_LOMBOK);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-parameters",
                                "-processor",
                                "lombok.launch.AnnotationProcessorHider$AnnotationProcessor",
                                "-cp",
                                System.getProperty("java.class.path"),
                                source.toString()))
                .isZero();

        try (URLClassLoader loader = new URLClassLoader(
                        new URL[] {directory.toUri().toURL()}, getClass().getClassLoader());
                App app = App.start(stack, loader.loadClass("LombokApi"))) {
            assertThat(Stream.of("/both {'made':[{}]}", "/both {'built':{}}", "/both {'built':{'name':null}}", "/made")
                            .map(request -> send(app, request, "en")
                                    .json()
                                    .path("errors")
                                    .path(0)
                                    .valueStream()
                                    .limit(2)
                                    .map(JsonNode::asString)
                                    .collect(Collectors.joining(" "))))
                    .containsExactly(
                            "/made/0/first_name required",
                            "/built/name required",
                            "/built/name required",
                            "firstName required");
            send(app, "/both {}", "en").isProblem(402, "UNPAID");
        }
    }
}
