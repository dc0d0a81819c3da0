package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Failures;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.context.annotation.Bean;

class ResponseSettingsTest {

    @AutoClose
    private static final Apps APPS = new Apps(
            Failures.class,
            Customizers.class,
            "spring.messages.basename=i18n/messages",
            "spring.messages.use-code-as-default-message=true",
            "spring.messages.fallback-to-system-locale=false",
            "spring.jackson.property-naming-strategy=UPPER_SNAKE_CASE",
            "spring.jackson.serialization.wrap-root-value=true",
            "spring.main.lazy-initialization=true",
            "handled.type-base-uri=https://example.com/problems",
            "handled.www-authenticate=Basic realm=\"orders\"",
            "handled.quota-headers=ietf",
            "handled.log-levels.4xx=info",
            "handled.log-levels.404=warn");

    static class Customizers {

        @Bean
        ProblemCustomizer failing() {
            return (outcome, exchange) -> {
                throw new IllegalStateException("secret");
            };
        }

        @Bean
        ProblemCustomizer tenant() {
            return (outcome, exchange) -> exchange.requestHeader("X-Tenant")
                    .map(tenant -> Map.of("tenant", tenant, "code", "replaced"))
                    .orElse(Map.of());
        }
    }

    @ParameterizedTest
    @EnumSource
    void textsAreTranslatedByCodeAndLanguage(Stack stack) {
        App app = APPS.on(stack);
        for (String place : List.of("/controller", "/filter")) {
            assertThat(app.get(place + "/missing", "Accept-Language", "de-CH").body())
                    .contains("\"title\":\"Bestellung fehlt\"", "\"detail\":\"Gibt's nicht: {0}\"");
            assertThat(app.get(place + "/missing", "Accept-Language", "fr").stableBody())
                    .contains("'title':'Not Found'", "'detail':'No order {0} ${x} %s'");
            assertThat(app.get(place + "/annotated", "Accept-Language", "de").body())
                    .contains("Die Bestellung ist gesperrt");
            app.get(place + "/missing", "Accept-Language", ";q=x,,-").isProblem(404, "order_missing");
        }
    }

    @ParameterizedTest
    @EnumSource
    void theMapperShapesExtensionValuesAloneAndCustomizersAdd(Stack stack) {
        assertThat(APPS.on(stack)
                        .get("/controller/extensions", "X-Tenant", "acme")
                        .stableBody())
                .isEqualTo(
                        "{'type':'https://example.com/problems/conflict','title':'Conflict','status':409,'instance':'/controller/extensions','code':'conflict','parcel':{'WEIGHT_IN_GRAMS':5},'tenant':'acme'}");
    }

    @ParameterizedTest
    @EnumSource
    void theChallengeAndIetfQuotaHeadersAreSent(Stack stack) {
        Answer limited = APPS.on(stack).get("/controller/quota");

        assertThat(limited.header("RateLimit")).containsExactly("\"default\";r=0;t=30");
        assertThat(limited.header("RateLimit-Policy")).containsExactly("\"default\";q=100;w=60");
        assertThat(APPS.on(stack).get("/controller/anonymous").header("WWW-Authenticate"))
                .containsExactly("Basic realm=\"orders\"");
    }

    @Test
    void aStatusBeatsItsClassInTheLogLevels() {
        App app = APPS.on(Stack.TOMCAT);
        try (Logs logs = new Logs()) {
            app.get("/controller/quota");
            app.get("/controller/missing");

            assertThat(logs.lines())
                    .filteredOn(line -> line.contains("failed with"))
                    .extracting(line -> line.substring(0, 4))
                    .containsExactly("INFO", "WARN");
        }
    }

    @Test
    void legacyQuotaHeadersAndCausesAreOptIn() {
        try (App app = App.start(
                Stack.TOMCAT,
                Failures.class,
                "handled.quota-headers=x-ratelimit",
                "handled.include-causes=true",
                "handled.www-authenticate=")) {
            Answer limited = app.get("/controller/quota");

            assertThat(Stream.of("Limit", "Remaining", "Reset")
                            .flatMap(name -> limited.header("X-RateLimit-" + name).stream()))
                    .containsExactly("100", "0", "30");
            assertThat(app.get("/controller/eof").json().path("causes").get(1).asString())
                    .isEqualTo("java.io.EOFException: secret");
            assertThat(app.get("/controller/anonymous").header("WWW-Authenticate"))
                    .isEmpty();
        }
    }
}
