package dev.handled.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.property.ErrorKind;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import java.util.Currency;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import tools.jackson.databind.JsonNode;

/** What the application has in its document stays, and does not push our problems out. */
class OpenApiBesideOthersTest {

    static class Stored {
        record Item(String sku) {}

        record Line(long sku) {}
    }

    record Item(String name, Line line) {}

    record Line(String sku) {}

    record Shared(int grams, List<String> tags) {}

    @AsProblem(
            kind = ErrorKind.NOT_FOUND,
            code = "missing",
            members = {"item", "line", "shared", "count", "currency"})
    static class Missing extends RuntimeException {
        public Stored.Item getItem() {
            return new Stored.Item("a");
        }

        public Stored.Line getLine() {
            return new Stored.Line(1);
        }

        public Shared getShared() {
            return new Shared(1, List.of());
        }

        public OptionalInt getCount() {
            return OptionalInt.of(3);
        }

        public Currency getCurrency() {
            return Currency.getInstance("EUR");
        }
    }

    @ResponseStatus(HttpStatus.GONE)
    static class Retired extends RuntimeException {}

    interface Contract {
        @GetMapping("/item")
        Item item() throws Missing, Retired;
    }

    @RestController
    static class Api implements Contract {

        @Override
        public Item item() {
            throw new Missing();
        }

        @GetMapping("/first")
        void first() throws Missing {}

        @GetMapping("/shared")
        Shared shared() {
            return new Shared(1, List.of());
        }
    }

    @RestControllerAdvice
    static class Legacy {
        @ExceptionHandler
        @ResponseStatus(HttpStatus.NOT_FOUND)
        String legacy(NoSuchElementException error) {
            return "legacy";
        }
    }

    @Test
    void bothAreDescribed() {
        try (App app = App.start(
                Stack.TOMCAT,
                App.With.SPRINGDOC,
                Api.class,
                Legacy.class,
                "handled.openapi.enabled=true",
                "handled.mappings[0].exception=" + Retired.class.getName(),
                "handled.mappings[0].code=archived")) {
            JsonNode document = app.get("/v3/api-docs").json();
            JsonNode members = document.at("/components/schemas/MissingProblem/allOf/1/properties");

            assertThat(document.at("/components/schemas/Item/properties").propertyNames())
                    .containsExactly("name", "line");
            assertThat(members.path("item").has("$ref")).isFalse();
            assertThat(members.path("line").has("$ref")).isFalse();
            assertThat(members.at("/shared/$ref").asString())
                    .as("%s", document.at("/components/schemas"))
                    .endsWith("/Shared");
            assertThat(members.at("/count/type").asString() + " "
                            + members.at("/currency/type").asString())
                    .isEqualTo("integer string");
            assertThat(document.at("/paths/~1item/get/responses/404/content").propertyNames())
                    .containsExactly("*/*", "application/problem+json");
            assertThat(document.at("/paths/~1shared/get/responses/404/content").propertyNames())
                    .containsExactly("*/*");
            assertThat(document.at("/paths/~1item/get/responses/410/description")
                            .asString())
                    .startsWith("`archived`");
        }
    }
}
