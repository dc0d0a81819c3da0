package dev.handled.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.HandledException;
import dev.handled.outcome.Outcome;
import dev.handled.property.ErrorKind;
import dev.handled.testing.Logs;
import java.io.IOException;
import java.sql.Timestamp;
import java.util.Currency;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The annotation needs no context and no scan. */
class AsProblemTest {

    private static final HandleRegistry BARE = HandleRegistry.builder().build();

    @AsProblem(kind = ErrorKind.CONFLICT, code = "family", message = "Order {id}")
    sealed interface Family {
        record Inherits(long id) implements Family {}

        @AsProblem(kind = ErrorKind.NOT_FOUND)
        record Overrides(long id) implements Family {}
    }

    @AsProblem(kind = ErrorKind.RULE_VIOLATED, code = "refused", message = "It is {name}")
    enum Refusal {
        HEAVY,
        @AsProblem(kind = ErrorKind.FORBIDDEN, code = "banned")
        BANNED {
            @Override
            public String toString() {
                return "with a body";
            }
        }
    }

    enum Partly {
        @AsProblem(kind = ErrorKind.CONFLICT)
        MARKED,
        BARE
    }

    @AsProblem(kind = ErrorKind.CONFLICT, code = "parent")
    static class Parent extends RuntimeException {}

    static class Child extends Parent {}

    @AsProblem(kind = ErrorKind.NOT_FOUND, code = "misspelt", message = "No order {di}")
    record Misspelt(long id) {}

    record Wrapper(Object reason) {}

    record User(String name, @JsonIgnore String hash) {}

    record Id(long number) {}

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Named(@JsonProperty("id") long value) {}

    record MaskedInJson(String number) {
        @JsonValue
        String masked() {
            return "****";
        }
    }

    record MaskedInText(String number) {
        @Override
        public String toString() {
            return "****";
        }
    }

    @JsonIgnoreProperties("value")
    record IgnoredByTheClass(String value) {}

    record IgnoredAtTheField(@JsonIgnore String value) {
        @Override
        public String value() {
            return value.strip();
        }
    }

    record OnlyRead(
            @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
            String value) {}

    @AsProblem(kind = ErrorKind.CONFLICT, message = "{all}")
    record Wrapped(List<Object> all) {}

    @AsProblem(kind = ErrorKind.CONFLICT, message = "{user} {id} {count} {currency}")
    record Values(User user, Id id, OptionalInt count, Currency currency) {}

    @AsProblem(kind = ErrorKind.CONFLICT, message = "{all} {one}")
    record Leaky(List<Object> all, Wrapper one) {}

    private static String seen(HandleRegistry registry, Object error) {
        Outcome outcome = Outcome.of(registry, error);
        return outcome.status() + " " + outcome.code()
                + outcome.message().map(" "::concat).orElse("");
    }

    static Stream<Arguments> theNearestOneAnswers() {
        return Stream.of(
                Arguments.of(new Family.Inherits(7), "409 family Order 7"),
                Arguments.of(new Family.Overrides(7), "404 not_found"),
                Arguments.of(Refusal.HEAVY, "422 refused It is HEAVY"),
                Arguments.of(Refusal.BANNED, "403 banned"),
                Arguments.of(
                        new Values(
                                new User("bob", "secret"), new Id(7), OptionalInt.of(3), Currency.getInstance("EUR")),
                        "409 conflict ? 7 3 EUR"),
                Arguments.of(
                        new Wrapped(List.of(
                                new Named(7),
                                new Timestamp(2_000_000_000_000L),
                                new MaskedInJson("secret"),
                                new MaskedInText("secret"),
                                new IgnoredByTheClass("secret"),
                                new IgnoredAtTheField("secret"),
                                new OnlyRead("secret"))),
                        "409 conflict 7, 2033-05-18T03:33:20Z, ?, ?, ?, ?, ?"),
                Arguments.of(Partly.MARKED, "409 conflict"),
                Arguments.of(Partly.BARE, "500 internal"),
                Arguments.of(new IllegalStateException(new Child()), "409 parent"),
                Arguments.of(List.of(Refusal.HEAVY, Refusal.BANNED, Refusal.HEAVY), "422 refused It is HEAVY"),
                Arguments.of(HandledException.context("shipping", new Child(), ErrorKind.INTERNAL), "500 internal"),
                Arguments.of(
                        new Leaky(List.of(1, new IOException("secret")), new Wrapper(new IOException("secret"))),
                        "409 conflict 1, ? ?"));
    }

    @ParameterizedTest
    @MethodSource
    void theNearestOneAnswers(Object error, String expected) {
        assertThat(seen(BARE, error)).isEqualTo(expected);
    }

    @Test
    void itRanksAfterTheApplicationsHandlesAndAheadOfBuiltInOnes() {
        Handle<ErrorKind> forbidden = Handle.on(Parent.class, e -> ErrorKind.FORBIDDEN);

        assertThat(seen(HandleRegistry.builder().add(ErrorKind.class, forbidden).build(), new Child()))
                .isEqualTo("403 parent");
        assertThat(seen(
                        HandleRegistry.builder()
                                .addBuiltIn("library", ErrorKind.class, forbidden)
                                .build(),
                        new Child()))
                .isEqualTo("409 parent");
        assertThat(BARE.sources()).isEmpty();
    }

    @Test
    void aMistakeThatIsFirstMetInALookupIsLoggedOnceAndKeepsItsStatus() {
        try (Logs logs = new Logs()) {
            assertThat(List.of(seen(BARE, new Misspelt(1)), seen(BARE, new Misspelt(2))))
                    .containsOnly("404 misspelt");
            assertThat(logs.only()).contains("AsProblemTest$Misspelt", "'di'", "Correct the name");
        }
    }

    @Test
    void aProblemTypeRefusesAMistakeAtOnce() {
        ProblemType<Child> type = ProblemType.of(Child.class, ErrorKind.CONFLICT);

        assertThatThrownBy(() -> type.message("No {id}"))
                .hasMessageContainingAll("AsProblemTest$Child", "has no id() or getId()");
        assertThatThrownBy(() -> type.members("status")).hasMessageContaining("a standard field of every problem");
        assertThatThrownBy(() -> type.members("cause")).hasMessageContaining("would show an exception");
        assertThatThrownBy(() -> type.members("class")).hasMessageContaining("has no class()");
        assertThatThrownBy(() -> type.title("Order {id}")).hasMessageContaining("Move it to the message");
        assertThatThrownBy(() -> ProblemType.of(Object.class, ErrorKind.CONFLICT))
                .hasMessageContaining("own type");
    }
}
