package dev.handled.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Handle;
import dev.handled.Result;
import dev.handled.http.ProblemFormat;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.autoconfigure.web.ErrorProperties;
import org.springframework.boot.webflux.error.ErrorWebExceptionHandler;
import org.springframework.boot.webmvc.autoconfigure.error.BasicErrorController;
import org.springframework.boot.webmvc.error.ErrorAttributes;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** A declaration that cannot do what it seems to is never ignored in silence. */
class DeclarationWarningsTest {

    enum BookingError {
        CANCELLED
    }

    static class BookingException extends RuntimeException {}

    static class CancelledException extends BookingException {}

    @RestController
    static class Bookings {
        @Bean
        Handle<Problem> bookingErrors() {
            return ProblemEnum.of(BookingError.class, each -> HttpStatus.CONFLICT)
                    .message(each -> "Booking {id} is already cancelled")
                    .carriedBy(BookingException.class, e -> BookingError.CANCELLED)
                    .arguments(e -> Map.of("id", 7));
        }

        @GetMapping("/returned")
        Result<String, BookingError> returned() {
            return Result.err(BookingError.CANCELLED);
        }

        @GetMapping("/unnamed")
        void unnamed() throws CancelledException {
            throw new CancelledException();
        }

        @GetMapping("/named")
        @ApiProblems("CANCELLED")
        void named() throws CancelledException {}
    }

    private static List<String> warnings(Logs logs) {
        return logs.lines().stream()
                .filter(line -> line.startsWith("WARN") && !line.contains("SpringDoc"))
                .toList();
    }

    @Test
    void aConstantWithoutItsArgumentsIsWarnedOfOnce() {
        try (Logs logs = new Logs();
                App app = App.start(Stack.TOMCAT, Bookings.class)) {
            assertThat(app.get("/unnamed").body()).contains("Booking 7 is");
            assertThat(warnings(logs)).isEmpty();

            app.get("/returned");
            assertThat(app.get("/returned").body()).contains("Booking ? is");
            assertThat(warnings(logs))
                    .singleElement()
                    .asString()
                    .contains("BookingError.CANCELLED", "{id}", "BookingException");
        }
    }

    @Test
    void aSubclassOfTheEnumsExceptionInThrowsGetsAHint() {
        try (Logs logs = new Logs();
                App app = App.start(Stack.TOMCAT, Bookings.class, App.With.SPRINGDOC, "handled.openapi.enabled=true")) {
            assertThat(warnings(logs))
                    .singleElement()
                    .asString()
                    .contains("Bookings.unnamed", "CancelledException", "@ApiProblems");
        }
    }

    static class Unpaid extends RuntimeException {
        public int getAmount() {
            return 12;
        }
    }

    static class Payments {
        @Bean
        Handle<Problem> unpaid() {
            return ProblemType.of(Unpaid.class, 402).code("unpaid").members("amount");
        }
    }

    @Test
    void aTranslationsUnknownPlaceholderIsWarnedOfAtStartUp() {
        try (Logs logs = new Logs();
                App app = App.start(null, Payments.class, Bookings.class, "spring.messages.basename=i18n/slips")) {
            assertThat(warnings(logs))
                    .singleElement()
                    .asString()
                    .contains("handled.detail.unpaid", "(de)", "{betrag}", "{amount}");
        }
    }

    static class Format {
        @Bean
        ProblemFormat format() {
            return ProblemFormat.boot();
        }
    }

    static class OldController extends BasicErrorController {
        OldController(ErrorAttributes attributes) {
            super(attributes, new ErrorProperties());
        }
    }

    static class OldHandler implements ErrorWebExceptionHandler {
        @Override
        public Mono<Void> handle(ServerWebExchange exchange, Throwable error) {
            return exchange.getResponse().setComplete();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void anErrorControllerThatHidesTheFormatIsNamed(Stack stack) {
        Class<?> own = stack == Stack.NETTY ? OldHandler.class : OldController.class;
        try (Logs logs = new Logs()) {
            App.start(stack, own).close();
            App.start(stack, Format.class).close();
            assertThat(warnings(logs)).isEmpty();

            App.start(stack, own, Format.class).close();
            assertThat(warnings(logs)).singleElement().asString().contains(own.getName(), "ProblemFormat");
        }
    }

    @Test
    void anAnnotationWithNeitherKindNorStatusIsWarnedOf() {
        try (Logs logs = new Logs();
                App app = App.start(null, "handled.catalog.packages=dev.handled.catalog.unmeant")) {
            assertThat(warnings(logs))
                    .allMatch(line -> line.contains("is a 500"))
                    .satisfiesExactlyInAnyOrder(
                            line -> assertThat(line).contains("Unmeant$Forgot"),
                            line -> assertThat(line).contains("Codes.FORGOT"));
        }
    }
}
