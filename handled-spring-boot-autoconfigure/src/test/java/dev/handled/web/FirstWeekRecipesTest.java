package dev.handled.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.HandledException;
import dev.handled.docs.Manual;
import dev.handled.handles.resilience.Bucket4jLimits;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.util.Assert;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

class FirstWeekRecipesTest {

    @RestController
    static class Api {
        private final Bucket bucket = Bucket.builder()
                .addLimit(limit -> limit.capacity(100).refillIntervally(100, Duration.ofDays(1)))
                .addLimit(limit -> limit.capacity(5)
                        .refillIntervally(5, Duration.ofHours(1))
                        .initialTokens(0))
                .build();

        @GetMapping("/limited")
        void limited(@RequestParam boolean withBucket) {
            ConsumptionProbe probe = bucket.tryConsumeAndReturnRemaining(1);
            throw HandledException.stackless(
                    "The quota is spent",
                    null,
                    withBucket ? Bucket4jLimits.of(bucket, probe) : Bucket4jLimits.of(probe));
        }

        @GetMapping("/page")
        void page(@RequestParam int page, @RequestParam String direction) {
            PageRequest.of(page, 10, Sort.Direction.fromString(direction), "id")
                    .toOptional()
                    .ifPresent(valid -> Assert.isTrue(false, "a bug"));
        }

        @GetMapping("/long")
        void tooLong() {
            new JdbcTemplate(new DriverManagerDataSource("jdbc:h2:mem:"))
                    .execute("create table t (name varchar(1)); insert into t values ('secret')");
        }

        @GetMapping("/missing")
        void missing() {
            throw Problem.of(ErrorKind.NOT_FOUND).toException();
        }
    }

    @Test
    void bucket4jsOneLinerSendsTheQuota() {
        try (App app = App.start(Stack.TOMCAT, Api.class, "handled.quota-headers=x-ratelimit");
                App ietf = App.start(Stack.TOMCAT, Api.class, "handled.quota-headers=ietf")) {
            Answer whole = app.get("/limited?withBucket=true");
            Answer fromTheProbe = app.get("/limited?withBucket=false");

            assertThat(whole.header("X-RateLimit-Limit")).containsExactly("5");
            assertThat(fromTheProbe.header("X-RateLimit-Limit")).isEmpty();
            assertThat(List.of(whole, fromTheProbe)).allSatisfy(answer -> {
                assertThat(answer.header("X-RateLimit-Remaining")).containsExactly("0");
                assertThat(answer.header("X-RateLimit-Reset")).isEqualTo(answer.header("Retry-After"));
            });
            assertThat(ietf.get("/limited?withBucket=true").header("RateLimit-Policy"))
                    .containsExactly("\"default\";q=5;w=3600");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void theRecipesMakeA400OfWhatIsA500ByDefault(Stack stack) {
        try (App plain = App.start(stack, Api.class);
                App app = App.start(stack, Api.class, Manual.beans("invalidPaging"), Manual.settings("22001"))) {
            for (String path : List.of("/page?page=-1&direction=asc", "/page?page=0&direction=secret", "/long")) {
                plain.get(path).isProblem(500, "internal");
                assertThat(app.get(path)
                                .isProblem(400, path.equals("/long") ? "too_long" : "invalid_paging")
                                .body())
                        .doesNotContain("secret");
            }
            app.get("/page?page=0&direction=asc").isProblem(500, "internal");
        }
    }

    @Test
    void aSettingLogsA4xxWithItsStackTraceAtAnyLevel() {
        try (App app = App.start(
                        Stack.TOMCAT,
                        Api.class,
                        Manual.beans("invalidPaging"),
                        "handled.stack-traces=4xx",
                        "handled.log-levels.4xx=info");
                Logs logs = new Logs()) {
            app.get("/missing");
            app.get("/page?page=secret");
            app.get("/page?page=0&direction=up");

            assertThat(logs.lines())
                    .satisfiesExactly(
                            line -> assertThat(line)
                                    .startsWith("INFO GET /missing")
                                    .contains("\tat dev.handled."),
                            line -> assertThat(line)
                                    .startsWith("INFO GET /page")
                                    .doesNotContain("secret"),
                            line -> assertThat(line)
                                    .startsWith("INFO GET /page")
                                    .doesNotContain("\tat "));
        }
        assertThatThrownBy(() -> App.start(null, "handled.stack-traces=404,all"))
                .hasStackTraceContaining("handled.stack-traces has 'all'");
    }
}
