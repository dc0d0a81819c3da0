package dev.handled.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.HandleRegistry;
import dev.handled.catalog.misspelt.Misspelt;
import dev.handled.catalog.shop.Errors;
import dev.handled.outcome.Outcome;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan;

class ProblemCatalogTest {

    private static final String SHOP = Errors.class.getPackageName();

    @AutoClose
    private static final App APP = App.start(
            Stack.TOMCAT, Errors.with(App.With.ACTUATOR, "management.endpoints.web.exposure.include=handled"));

    private final ProblemCatalog catalog = APP.bean(ProblemCatalog.class);

    @Test
    void itListsBeansMappingsAndAnnotationsAsTheEndpointDoes() {
        assertThat(catalog.types())
                .map(type -> type.status() + " " + type.code() + " " + type.memberNames())
                .containsExactly(
                        "403 not_yours []",
                        "429 slow_down []",
                        "409 of_a_library []",
                        "409 on hold []",
                        "503 stocktaking []",
                        "404 order_missing [id]",
                        "409 shipped [at, carrier, parcels, note]",
                        "409 a/b []",
                        "422 too_heavy [maxGrams]",
                        "404 not_found [coupon]");
        assertThat(APP.get("/actuator/handled").json().path("problems").findValuesAsString("code"))
                .isEqualTo(catalog.types().stream().map(type -> type.code()).toList());
    }

    @Test
    void anExceptionThatNothingGivesAStatusIsUnanswered() {
        assertThat(catalog.unanswered(SHOP))
                .containsExactly(
                        Errors.Forgotten.class, Errors.OnlyCoded.class, Errors.OnlyLogged.class, Errors.OwnLevel.class);
        assertThatThrownBy(() -> catalog.unanswered(SHOP + "s")).hasMessageContaining("no class in the package");
    }

    @Test
    void aTypeIsListedAsItIsAnsweredWhereAMappingOverrulesItsAnnotation() {
        try (App app = App.start(
                null,
                Errors.Declarations.class,
                "handled.mappings[0].exception=" + Errors.Weight.class.getName(),
                "handled.mappings[0].status=413")) {
            Outcome real = Outcome.of(app.bean(HandleRegistry.class), new Errors.TooHeavy());

            assertThat(app.bean(ProblemCatalog.class).types())
                    .filteredOn(type -> type.errorType() == Errors.TooHeavy.class)
                    .map(type -> type.status() + " " + type.code())
                    .containsExactly("413 too_heavy")
                    .containsExactly(real.status() + " " + real.code());
        }
    }

    @Test
    void aMistakeInTheApplicationsPackagesStopsStartUp() {
        assertThatThrownBy(() -> App.start(null, Misspelt.Scanned.class))
                .hasMessageContainingAll(Misspelt.class.getName(), "'di'", "Correct the name");
        assertThatThrownBy(() -> App.start(
                        null,
                        "handled.mappings[0].exception=java.io.EOFException",
                        "handled.mappings[0].status=400",
                        "handled.mappings[0].members[0]=size"))
                .hasStackTraceContaining("handled.mappings[0] names 'size', but java.io.EOFException has no size()");
    }

    @Test
    void soDoesOneCodeWithTwoStatuses() {
        assertThatThrownBy(() -> App.start(
                        null,
                        Errors.Declarations.class,
                        "handled.mappings[0].exception=java.io.EOFException",
                        "handled.mappings[0].status=400",
                        "handled.mappings[0].code=order_missing"))
                .hasMessageContainingAll(
                        "Missing gives the code 'order_missing' the status 404",
                        "handled.mappings[0] gives it 400",
                        "another code");
    }

    @Test
    void bareMappingsThatShareACodeStillStart() {
        try (Logs logs = new Logs();
                App app = App.start(
                        null,
                        "handled.mappings[0].exception=java.io.EOFException",
                        "handled.mappings[0].status=400",
                        "handled.mappings[0].code=bad",
                        "handled.mappings[1].exception=java.io.IOException",
                        "handled.mappings[1].status=409",
                        "handled.mappings[1].code=bad")) {
            assertThat(app.bean(ProblemCatalog.class).types())
                    .map(ProblemType::status)
                    .containsExactly(400, 409);
            assertThat(logs.only()).startsWith("WARN handled.mappings[1] gives the code 'bad'");
        }
    }

    @ComponentScan(basePackageClasses = Misspelt.class, useDefaultFilters = false)
    static class ScansElsewhere {}

    @Test
    void thePackagesOfAComponentScanAreTheApplicationsToo() {
        assertThatThrownBy(() -> App.start(null, ScansElsewhere.class)).hasMessageContaining(Misspelt.class.getName());
    }

    static class OwnRegistry {
        @Bean
        HandleRegistry own() {
            return HandleRegistry.builder().build();
        }
    }

    @Test
    void aBeanThatTheApplicationsOwnRegistryLacksIsNotListed() {
        try (App app = App.start(null, Errors.Declarations.class, OwnRegistry.class)) {
            assertThat(app.bean(ProblemCatalog.class).types())
                    .map(type -> type.code())
                    .contains("too_heavy")
                    .doesNotContain("not_yours");
        }
    }
}
