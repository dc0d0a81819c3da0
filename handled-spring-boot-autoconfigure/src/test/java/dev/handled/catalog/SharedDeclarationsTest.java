package dev.handled.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.Handle;
import dev.handled.HandlePack;
import dev.handled.Result;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The application's package is that of {@link App}, so everything here lies outside it, as in a shared jar. */
class SharedDeclarationsTest {

    sealed interface BookingError {
        @AsProblem(status = 404, code = "booking_not_found")
        record NotFound(long id) implements BookingError {}

        @AsProblem(status = 410, code = "tenant_locked")
        record Clashing() implements BookingError {}
    }

    static class TenantLocked extends RuntimeException {}

    static class OverQuota extends RuntimeException {}

    static class Overridden extends RuntimeException {}

    @RestController
    static class Api {
        @Bean
        HandlePack platform() {
            return registry -> registry.addBuiltIn(
                            "tenant",
                            Problem.class,
                            ProblemType.of(TenantLocked.class, 423).code("tenant_locked"))
                    .addBuiltIn("quota", Problem.class, Handle.on(OverQuota.class, e -> Problem.of(429)))
                    .addBuiltIn(
                            "other",
                            Problem.class,
                            ProblemType.of(Overridden.class, 409).code("overridden"));
        }

        @Bean
        Handle<Problem> own() {
            return ProblemType.of(Overridden.class, 422).code("overridden");
        }

        @GetMapping("/booking")
        CompletableFuture<Result<String, BookingError>> booking() {
            return CompletableFuture.completedFuture(Result.err(new BookingError.NotFound(7)));
        }

        @GetMapping("/tenant")
        void tenant() {
            throw new TenantLocked();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void whatAControllerNamesAndWhatAPackAddsIsInTheCatalogue(Stack stack) {
        try (Logs logs = new Logs();
                App app = App.start(stack, Api.class, "handled.catalog.path=/problems")) {
            ProblemCatalog catalog = app.bean(ProblemCatalog.class);

            assertThat(catalog.types())
                    .map(type -> type.status() + " " + type.code())
                    .containsExactlyInAnyOrder(
                            "404 booking_not_found", "410 tenant_locked", "423 tenant_locked", "422 overridden");
            assertThat(logs.only()).startsWith("WARN").contains("'tenant_locked'", "410", "423");
            assertThat(app.get("/booking").json().path("type").asString("")).isEqualTo("/problems/booking_not_found");
            assertThat(catalog.unanswered("dev.handled.catalog")).doesNotContain(TenantLocked.class, OverQuota.class);
        }
    }

    @Test
    void furtherPackagesAreScannedAndChecked() {
        try (App app = App.start(null, "handled.catalog.packages=dev.handled.catalog.shop, ")) {
            assertThat(app.bean(ProblemCatalog.class).types())
                    .isNotEmpty()
                    .allMatch(type -> type.errorType().getName().contains(".shop."));
        }
        assertThatThrownBy(() -> App.start(null, "handled.catalog.packages=dev.handled.catalog.shpo"))
                .hasStackTraceContaining("handled.catalog.packages names 'dev.handled.catalog.shpo'");
    }
}
