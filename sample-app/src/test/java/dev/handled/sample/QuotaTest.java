package dev.handled.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class QuotaTest {

    @Test
    void aClientThatWaitsAsToldIsServedAgain() throws InterruptedException {
        try (Shop shop = new Shop("--shipping.quota.requests=3", "--shipping.quota.period=3s")) {
            Shop.Reply limited = Stream.generate(() -> shop.get("/orders"))
                    .limit(100)
                    .filter(reply -> reply.status() != 200)
                    .findFirst()
                    .orElseThrow();

            assertThat(limited.status()).isEqualTo(429);
            assertThat(limited.text("code")).isEqualTo("rate_limited");
            assertThat(limited.retryAfter()).contains(limited.text("retryAfter"));
            TimeUnit.SECONDS.sleep(Long.parseLong(limited.retryAfter().orElseThrow()));
            assertThat(shop.get("/orders").status()).isEqualTo(200);
        }
    }
}
