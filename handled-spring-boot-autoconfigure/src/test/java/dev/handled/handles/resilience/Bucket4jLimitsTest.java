package dev.handled.handles.resilience;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.HandledException;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

class Bucket4jLimitsTest {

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
}
