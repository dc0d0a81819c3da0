package dev.handled.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.HandledException;
import dev.handled.Result;
import dev.handled.catalog.codes.ShopError;
import dev.handled.catalog.codes.ShopException;
import dev.handled.catalog.codes.UserError;
import dev.handled.catalog.families.Families;
import dev.handled.docs.Manual;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.OutcomeResolver;
import dev.handled.property.Problem;
import dev.handled.property.PublicMessage;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletionException;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

class ProblemEnumTest {

    private static final ProblemEnum<ShopError, ShopException> ERRORS = ProblemEnum.of(
                    ShopError.class, ShopError::getStatus)
            .message(ShopError::getMessage)
            .carriedBy(ShopException.class, ShopException::getError)
            .arguments(ShopException::getArgs);

    record Customer(String name, String password) {}

    @RestController
    static class Api {
        @GetMapping("/orders/{id}")
        void thrown(@PathVariable long id) {
            throw new CompletionException(new ShopException(ShopError.ORDER_MISSING, new long[] {id}));
        }

        @GetMapping("/returned")
        Result<String, ShopError> returned() {
            return Result.err(ShopError.ORDER_MISSING);
        }

        @GetMapping("/named")
        void named() {
            throw new ShopException(ShopError.CARD_DECLINED, new TreeMap<>(Map.of("bank", "{amount}", "amount", 5)));
        }
    }

    private static Outcome outcome(Handle<Problem> handle, Object error) {
        return Outcome.of(HandleRegistry.builder().add(Problem.class, handle).build(), error);
    }

    private static App start(Handle<Problem> handle, Object... parts) {
        Declared.handle = handle;
        return App.start(
                null, Stream.concat(Stream.of(Declared.class), Stream.of(parts)).toArray());
    }

    static class Declared {
        static Handle<Problem> handle;

        @Bean
        Handle<Problem> errors() {
            return handle;
        }
    }

    @ParameterizedTest
    @EnumSource
    void theManualsDeclarationMapsThrownAndReturnedConstants(Stack stack) {
        try (App app = App.start(stack, Api.class, Manual.beans("ShopException::getArgs"))) {
            assertThat(app.get("/orders/4711").isProblem(404, "S1").body())
                    .isEqualTo(
                            "{\"title\":\"Not Found\",\"status\":404,\"detail\":\"No order 4711\",\"instance\":\"/orders/4711\",\"code\":\"S1\"}");
            assertThat(app.get("/returned")
                            .isProblem(404, "S1")
                            .json()
                            .path("detail")
                            .asString())
                    .isEqualTo("No order ?");
            assertThat(app.get("/named").isProblem(402, "S2").stableBody())
                    .endsWith(
                            "'detail':'The {amount} bank can't take 5','instance':'/named','code':'S2','amount':5,'bank':'{amount}'}");
            assertThat(app.bean(ProblemCatalog.class).types())
                    .extracting(type -> type.code() + " " + type.status())
                    .containsExactly("S1 404", "S2 402", "S3 500");
        }
    }

    @Test
    void aSuccessAnotherEnumAndNoConstantAreBugs() {
        assertThat(Stream.of(ShopError.SUCCESS, UserError.BANNED, null)
                        .map(constant -> outcome(ERRORS, new ShopException(constant, null))
                                .code()))
                .containsOnly("internal");
    }

    @Test
    void anArgumentShowsOnlyPlainValuesAndItsGetterCannotCostTheStatus() {
        assertThat(outcome(ERRORS, new ShopException(ShopError.ORDER_MISSING, List.of(new Customer("a", "secret"))))
                        .message())
                .contains("No order ?");
        assertThat(outcome(
                                ERRORS.arguments(e -> e.getArgs().toString()),
                                new ShopException(ShopError.ORDER_MISSING, null))
                        .status())
                .isEqualTo(404);
    }

    @Test
    void theExceptionsMessageIsSentUnlessItIsTheCauses() {
        IOException cause = new IOException("jdbc:secret");
        assertThat(Stream.of("Order 7 is gone", null, cause.getMessage(), "Failed: " + cause)
                        .map(message -> outcome(
                                        ERRORS.exposeMessage(),
                                        new ShopException(ShopError.ORDER_MISSING, 7, message, cause))
                                .message()
                                .orElseThrow()))
                .containsExactly("Order 7 is gone", "No order 7", "No order 7", "No order 7");
    }

    @Test
    void keysAreTranslatedAndWhatIsMissingIsWarnedOfOnce() {
        try (App app = start(ERRORS.messageKey(error -> "error." + error), "spring.messages.basename=i18n/codes");
                Logs logs = new Logs()) {
            OutcomeResolver resolver = app.bean(OutcomeResolver.class);
            BiFunction<Object, Locale, String> detail =
                    (error, locale) -> resolver.describe(resolver.resolve(error), () -> locale)
                            .detail()
                            .orElse(null);
            ShopException missing = new ShopException(ShopError.ORDER_MISSING, new Object[] {"{0}"});

            assertThat(detail.apply(missing, Locale.ENGLISH)).isEqualTo("Order {0} isn't here");
            assertThat(detail.apply(missing, Locale.GERMAN)).isEqualTo("Bestellung {0} fehlt");
            assertThat(detail.apply(HandledException.context("", missing, new PublicMessage("Outer")), Locale.GERMAN))
                    .isEqualTo("Outer");
            assertThat(detail.apply(new ShopException(ShopError.CARD_DECLINED, Map.of("bank", "North")), Locale.GERMAN))
                    .isEqualTo("Declined by North");
            assertThat(logs.lines()).isEmpty();
            for (int i = 0; i < 2; i++) {
                assertThat(detail.apply(new ShopException(ShopError.DAMAGED, List.of(7)), Locale.GERMAN))
                        .isEqualTo("Paket 7, Fach {1}");
                assertThat(detail.apply(ShopError.DAMAGED, Locale.ENGLISH)).isNull();
            }
            assertThat(logs.lines())
                    .satisfiesExactly(
                            line -> assertThat(line).contains("handled.detail.DAMAGED", "{1}"),
                            line -> assertThat(line)
                                    .contains("error.DAMAGED", "not in the application's MessageSource"));
        }
    }

    static class Users {
        @Bean
        Handle<Problem> userErrors() {
            return ProblemEnum.ofStatusCode(UserError.class, error -> error == UserError.BANNED ? 403 : 404)
                    .code(error -> 7)
                    .carriedBy(ShopException.class, ShopException::getError);
        }
    }

    @Test
    void enumsShareAnExceptionAndAnUndeclaredOneIsFound() {
        String codes = ShopError.class.getPackageName();
        try (Logs logs = new Logs();
                App one = start(ERRORS);
                App both = start(ERRORS, Users.class)) {
            assertThat(one.bean(ProblemCatalog.class).unanswered(codes)).containsExactly(UserError.class);
            assertThat(both.bean(ProblemCatalog.class).unanswered(codes)).isEmpty();
            assertThat(both.bean(OutcomeResolver.class).resolve(new ShopException(UserError.BANNED, null)))
                    .extracting(Outcome::status, Outcome::code)
                    .containsExactly(403, "7");
            assertThat(logs.lines())
                    .anyMatch(line ->
                            line.startsWith("WARN") && line.contains("UNKNOWN gives the code '7' the status 404"));
        }
    }

    @Test
    void aForgottenCaseOrConstantIsFound() {
        try (App app = App.start(null)) {
            assertThat(app.bean(ProblemCatalog.class).unanswered(Families.class.getPackageName()))
                    .containsExactly(Families.Partly.class, Families.Payment.Forgotten.class);
        }
    }

    @Test
    void aDeclarationThatCannotWorkNamesTheFix() {
        assertThatThrownBy(() -> ProblemEnum.ofStatusCode(UserError.class, error -> 40_001))
                .hasMessageContainingAll("UserError.BANNED", "40001", "400 to 599");
        assertThatThrownBy(() ->
                        ProblemEnum.of(ShopError.class, ShopError::getStatus).arguments(Throwable::getMessage))
                .hasMessageContaining("carriedBy");
        try (Logs logs = new Logs();
                App app = start(ProblemEnum.of(ShopError.class, ShopError::getStatus)
                        .message(ShopError::getMessage)
                        .carriedBy(ShopException.class, ShopException::getMessage))) {
            assertThat(app.bean(OutcomeResolver.class)
                            .resolve(new ShopException(ShopError.DAMAGED, null))
                            .code())
                    .isEqualTo("internal");
            assertThat(String.join("\n", logs.lines()))
                    .contains("SUCCESS is left out", "Call arguments(..)", "must return the enum constant");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {"Pay {0,number,#.00}|1", "Order {0} isn''t here|1", "Order {0} isn't here, {1}|0"})
    void aMessageThatIsWrittenAsAMessageFormatIsWarnedOf(String message, int warnings) {
        try (Logs logs = new Logs();
                App app = start(ERRORS.message(error -> message))) {
            assertThat(logs.lines())
                    .filteredOn(line -> line.contains("ShopError.ORDER_MISSING") && line.contains("MessageFormat"))
                    .hasSize(warnings);
        }
    }
}
