package dev.handled.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.handles.upstream.UpstreamRule;
import dev.handled.internal.settings.HandledProperties;
import dev.handled.outcome.OutcomeResolver;
import dev.handled.testing.App;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.bind.Binder;

class RedeliveryPolicyTest {

    private static final RedeliveryPolicy DEFAULTS = new Binder().bindOrCreate("handled.kafka", RedeliveryPolicy.class);

    @Test
    void theDefaultsAreThoseOfTheMetadataAndOutlastAnOutage() {
        assertThat(DEFAULTS).usingRecursiveComparison().isEqualTo(new HandledProperties.Kafka());
        assertThat(IntStream.range(1, DEFAULTS.maxAttempts())
                        .mapToObj(DEFAULTS::backOff)
                        .reduce(Duration::plus)
                        .orElseThrow()
                        .toMinutes())
                .isEqualTo(24);
    }

    @Test
    void aServiceThatSaysNotToRetryMayHaveWritten() {
        try (App app = App.start(null)) {
            Function<Map<String, List<String>>, Duration> delay = headers -> DEFAULTS.delayAfter(
                    app.bean(OutcomeResolver.class)
                            .resolve(app.bean(UpstreamRule.class).forResponse(429, headers, null)),
                    1,
                    Duration.ZERO);

            assertThat(delay.apply(Map.of("Retry-After", List.of("30")))).isEqualTo(Duration.ofSeconds(30));
            assertThat(delay.apply(Map.of("Retry-After", List.of("30"), "X-Should-Retry", List.of("false"))))
                    .isNull();
        }
    }
}
