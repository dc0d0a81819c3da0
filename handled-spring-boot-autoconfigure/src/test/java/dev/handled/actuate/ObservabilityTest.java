package dev.handled.actuate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.handled.Result;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Failures;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

class ObservabilityTest {

    private static final String TRACE = "0af7651916cd43dd8448eb211c80319c";

    @AutoClose
    private static final Apps APPS = new Apps(
            App.With.ACTUATOR,
            Failures.class,
            Codes.class,
            "management.server.port=0",
            "management.server.address=127.0.0.1",
            "management.endpoints.web.exposure.include=handled",
            "handled.mappings[0].exception=java.lang.ArithmeticException",
            "handled.mappings[0].status=400");

    @RestController
    static class Codes {
        @GetMapping("/code/{code}")
        Result<String, Problem> code(@PathVariable String code) {
            return Result.err(Problem.of(ErrorKind.RULE_VIOLATED).code(code));
        }
    }

    @ParameterizedTest
    @EnumSource
    void theTraceIdIsInTheBodyAndTheLog(Stack stack) {
        App app = APPS.on(stack);
        for (String place : List.of("/controller", "/filter", "/future")) {
            try (Logs logs = new Logs()) {
                assertThat(app.get(place + "/bug", "traceparent", "00-" + TRACE + "-b7ad6b7169203331-01")
                                .json()
                                .path("traceId")
                                .asString())
                        .isEqualTo(TRACE);
                assertThat(logs.only()).contains(TRACE);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void metersKeepTheTrueStatusAndTheException(Stack stack) {
        App app = APPS.on(stack);
        MeterRegistry meters = app.bean(MeterRegistry.class);
        Stream.of("/controller", "/filter", "/result", "/future").forEach(place -> app.get(place + "/missing"));

        await().untilAsserted(
                        () -> assertThat(meters
                                        .find("http.server.requests")
                                        .tags("status", "404", "exception", "OrderMissing")
                                        .timers()
                                        .stream()
                                        .mapToLong(timer -> timer.count())
                                        .sum())
                                .isEqualTo(4));
        assertThat(meters.get("handled.errors")
                        .tags("code", "order_missing", "status", "404")
                        .counter()
                        .count())
                .isEqualTo(4);
    }

    @Test
    void theCounterHasBoundedCardinality() {
        try (App app = App.start(Stack.TOMCAT, App.With.ACTUATOR, Codes.class)) {
            IntStream.range(0, 250).forEach(i -> app.get("/code/c" + i));

            assertThat(app.bean(MeterRegistry.class).get("handled.errors").counters())
                    .hasSize(201);
            assertThat(app.bean(MeterRegistry.class)
                            .get("handled.errors")
                            .tag("code", "other")
                            .counter()
                            .count())
                    .isEqualTo(50);
            app.get("/actuator/handled").isProblem(404, "not_found"); // unexposed by default
        }
    }

    @ParameterizedTest
    @EnumSource
    void theEndpointListsTheHandlesInLookupOrderOnItsOwnPort(Stack stack) {
        App app = APPS.on(stack);
        String actuator = "http://127.0.0.1:" + app.port("management") + "/actuator";
        JsonNode handles = app.get(actuator + "/handled").json().path("handles");

        assertThat(handles.findValuesAsString("name"))
                .startsWith("quota", "missingOrder", "handled.mappings[0]")
                .contains("spring-status", "jdbc");
        assertThat(handles.get(0).path("property").asString()).isEqualTo(RateLimit.class.getName());
        app.get(actuator + "/nothing").isProblem(404, "not_found");
        assertThat(app.post(actuator + "/handled", "{}").status()).isEqualTo(405);
    }
}
