package dev.handled.handles.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.core.convert.converter.Converter;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.bind.annotation.BindParam;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

class InputErrorsTest {

    @AutoClose
    private static final Apps APPS = new Apps(
            Api.class,
            Proxied.class,
            Skus.class,
            "spring.jackson.property-naming-strategy=SNAKE_CASE",
            "spring.jackson.deserialization.fail-on-unknown-properties=true",
            "handled.mappings[0].exception=java.lang.IllegalArgumentException",
            "handled.mappings[0].status=422",
            "handled.mappings[0].expose-message=true");

    record Item(@JsonProperty("qty") @Min(1) int quantity) {}

    static class Address {
        @NotBlank
        public String zipCode = "1";
    }

    static class Order {
        @Size(max = 3)
        public String customerName;

        public List<@Valid Item> lineItems;
        public Map<String, @Valid Item> byName;
        public Set<@Valid Item> extras;
        public List<@NotBlank String> tags;
        public Sku sku;

        @Valid
        @JsonUnwrapped(prefix = "to_")
        public Address address;
    }

    record Strict(int count) {}

    record Sku(String value) {
        Sku {
            if (value.equals("retired")) {
                throw Problem.of(ErrorKind.RULE_VIOLATED).code("sku_retired").toException();
            }
            if (value.equals("short")) {
                throw new IllegalArgumentException("A SKU is longer");
            }
            if (value.equals("hunter2")) {
                throw new IllegalStateException("hunter2");
            }
        }
    }

    static class Skus implements Converter<String, Sku> {
        @Override
        public Sku convert(String source) {
            return new Sku(source);
        }
    }

    record Search(@BindParam("page-size") @Max(50) Integer pageSize, Sku sku) {}

    @RestController
    static class Api {

        @PostMapping("/orders")
        void order(@Valid @RequestBody Order order) {}

        @PostMapping("/strict")
        void strict(@RequestBody Strict strict) {}

        @PostMapping("/items")
        void items(@RequestBody List<@Valid Item> items) {}

        @GetMapping("/find/{id}")
        void find(
                @PathVariable("id") @Min(1) long orderId,
                @RequestParam("page-size") @Max(50) int size,
                @RequestHeader("X-Shard") @Min(1) int shard) {}

        @GetMapping("/search")
        void search(@Valid Search search) {}

        @GetMapping("/sku")
        void sku(@RequestParam Sku sku, @RequestParam(required = false) UUID id) {}

        @GetMapping("/bad-return")
        @NotBlank
        String badReturn() {
            return "";
        }
    }

    @RestController
    @Validated
    static class Proxied {

        @PostMapping("/proxied")
        void post(
                @RequestParam("page-size") @Max(50) int size,
                @RequestHeader(name = "X-Shard", defaultValue = "0") @Min(1) int shard,
                @RequestBody List<@Valid Item> items) {}

        @GetMapping("/proxied-return")
        @NotBlank
        String badReturn() {
            return "";
        }
    }

    static Stream<Arguments> eachFaultIsNamedAsTheClientSentIt() {
        return Apps.onEachStack(
                arguments(
                        "/orders",
                        "{'customer_name':'hunter2','line_items':[{'qty':1},{'qty':0}]}",
                        "pointer /customer_name size, pointer /line_items/1/qty min"),
                arguments(
                        "/orders",
                        "{'by_name':{'a/b.c':{'qty':0}},'extras':[{'qty':0}],'tags':['a',' '],'to_zip_code':''}",
                        "pointer /by_name/a~1b.c/qty min, pointer /extras min, pointer /tags/1 not_blank, pointer /to_zip_code not_blank"),
                arguments("/orders", "{'line_items':[{'qty':'hunter2'}]}", "pointer /line_items/0/qty type_mismatch"),
                arguments("/orders", "{'sku':{'value':'hunter2'}}", "pointer /sku invalid"),
                arguments("/strict", "{'count':99999999999}", "pointer /count type_mismatch"),
                arguments("/strict", "{'count':null}", "pointer /count required"),
                arguments("/strict", "{'count':1,'extra':'hunter2'}", "pointer /extra unknown_property"),
                arguments("/strict", "{'count': hunter2", "pointer  malformed"),
                arguments("/strict", "['hunter2']", "pointer  type_mismatch"),
                arguments("/strict", "", "pointer  required"),
                arguments("/items", "[{'qty':1},{'qty':0}]", "pointer /1/qty min"),
                arguments(
                        "/proxied?page-size=51",
                        "[{'qty':0}]",
                        "pointer /0/qty min, parameter page-size max, header X-Shard min"),
                arguments(
                        "/find/0?page-size=51", null, "parameter id min, parameter page-size max, header X-Shard min"),
                arguments("/find/hunter2?page-size=1", null, "parameter id type_mismatch"),
                arguments("/find/1", null, "parameter page-size required"),
                arguments("/sku?sku=a&id=hunter2", null, "parameter id type_mismatch"),
                arguments("/search?page-size=51", null, "parameter page-size max"),
                arguments("/search?page-size=hunter2", null, "parameter page-size type_mismatch"));
    }

    @ParameterizedTest
    @MethodSource
    void eachFaultIsNamedAsTheClientSentIt(Stack stack, String path, String json, String expected) {
        App app = APPS.on(stack);
        try (Logs logs = new Logs()) {
            Answer answer = json != null ? app.post(path, json.replace('\'', '"')) : app.get(path, "X-Shard", "0");

            JsonNode errors = answer.isProblem(400, "invalid_input").json().path("errors");
            assertThat(errors.valueStream().map(InputErrorsTest::describe).collect(Collectors.joining(", ")))
                    .isEqualTo(expected);
            assertThat(errors.toString() + logs.only())
                    .doesNotContain("hunter2", "java.", "Exception", "InputErrorsTest");
            assertThat(answer.json().has("detail")).isFalse();
        }
    }

    private static String describe(JsonNode error) {
        String place = error.propertyNames().iterator().next();
        assertThat(error.path("detail").asString()).isNotBlank();
        return place + " " + error.path(place).asString() + " "
                + error.path("code").asString();
    }

    @ParameterizedTest
    @EnumSource
    void aMissingHeaderIsNamedAsOne(Stack stack) {
        assertThat(APPS.on(stack).get("/find/1?page-size=1").stableBody())
                .endsWith("'errors':[{'header':'X-Shard','code':'required','detail':'is required'}]}");
    }

    @ParameterizedTest
    @EnumSource
    void theApplicationsOwnExceptionBeatsTheGeneric400(Stack stack) {
        App app = APPS.on(stack);

        app.post("/orders", "{\"sku\":{\"value\":\"retired\"}}").isProblem(422, "sku_retired");
        app.get("/sku?sku=retired").isProblem(422, "sku_retired");
        app.get("/search?sku=retired").isProblem(422, "sku_retired");
        assertThat(app.get("/sku?sku=short")
                        .isProblem(422, "unprocessable_content")
                        .stableBody())
                .contains("'detail':'A SKU is longer'");
    }

    @ParameterizedTest
    @EnumSource
    void anInvalidReturnValueIsOurFault(Stack stack) {
        if (stack != Stack.NETTY) { // WebFlux validates return values only through @Validated
            assertThat(APPS.on(stack)
                            .get("/bad-return")
                            .isProblem(500, "internal")
                            .json()
                            .has("errors"))
                    .isFalse();
        }
        assertThat(APPS.on(stack)
                        .get("/proxied-return")
                        .isProblem(500, "internal")
                        .json()
                        .has("errors"))
                .isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void theFirstHundredFaultsAreListedInOrderAndTheRestCounted(Stack stack) {
        JsonNode problem = APPS.on(stack)
                .post("/items", "[" + String.join(",", Collections.nCopies(250, "{\"qty\":0}")) + "]")
                .json();

        assertThat(problem.path("errors").findValuesAsString("pointer"))
                .isEqualTo(
                        IntStream.range(0, 100).mapToObj(i -> "/" + i + "/qty").toList());
        assertThat(problem.path("errorsOmitted").asInt()).isEqualTo(150);
    }

    @ParameterizedTest
    @EnumSource
    void aBodyInALegacyEncodingIsToldSo(Stack stack) throws IOException {
        assertThat(
                        APPS.on(stack)
                                .raw(
                                        "POST /orders HTTP/1.0\r\nContent-Type: application/json\r\nContent-Length: 16\r\n\r\n{\"tags\":[\"Bär\"]}"))
                .contains("is not encoded as UTF-8");
    }

    @Test
    void aMappingToAnotherStatusKeepsTheList() {
        try (App app = App.start(
                Stack.TOMCAT,
                Api.class,
                "handled.mappings[0].exception=org.springframework.web.bind.MethodArgumentNotValidException",
                "handled.mappings[0].kind=rule-violated")) {
            assertThat(app.post("/orders", "{\"tags\":[\"\"]}")
                            .isProblem(422, "rule_violated")
                            .stableBody())
                    .contains("'pointer':'/tags/0'");
        }
    }
}
