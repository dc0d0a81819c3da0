package dev.handled.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.HandleRegistry;
import dev.handled.HandledException;
import dev.handled.handles.upstream.UpstreamRule;
import dev.handled.internal.settings.HandledProperties;
import dev.handled.outcome.OutcomeResolver;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RetryHint;
import dev.handled.testing.App;
import dev.handled.testing.Stub;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.http.HttpMethod;
import org.springframework.kafka.KafkaException;
import org.springframework.kafka.core.KafkaProducerException;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;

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

    private static ListenerFailure failure(App app, Object error) {
        HandleRegistry registry = app.bean(HandleRegistry.class);
        return ListenerFailure.of(
                app.bean(OutcomeResolver.class).resolve(error),
                registry.handleAll(error, Throwable.class),
                List.of(),
                registry,
                new TransactionTracker.Writes(false, false));
    }

    @Test
    void aServiceThatSaysNotToRetryMayHaveWritten() {
        try (App app = App.start(null)) {
            Function<Map<String, List<String>>, Duration> delay = headers -> DEFAULTS.delayAfter(
                    failure(app, app.bean(UpstreamRule.class).forResponse(429, headers, null)), 1, Duration.ZERO);

            assertThat(delay.apply(Map.of("Retry-After", List.of("30")))).isEqualTo(Duration.ofSeconds(30));
            assertThat(delay.apply(Map.of("Retry-After", List.of("30"), "X-Should-Retry", List.of("false"))))
                    .isNull();
        }
    }

    @ParameterizedTest
    @CsvSource({"429, 1, 1, 1", "429, 1, 6, 32", "503, 0, 2, 2", "502, 120, 1, 120"})
    void theDelayIsTheLongerOfRetryAfterAndTheBackOff(int status, String retryAfter, int attempts, int seconds) {
        RedeliveryPolicy idempotent = new RedeliveryPolicy(
                true, true, 30, DEFAULTS.budget(), DEFAULTS.initialBackOff(), DEFAULTS.maxBackOff());
        try (App app = App.start(null)) {
            Problem problem =
                    app.bean(UpstreamRule.class).forResponse(status, Map.of("Retry-After", List.of(retryAfter)), null);

            assertThat(idempotent.delayAfter(failure(app, problem), attempts, Duration.ZERO))
                    .isEqualTo(Duration.ofSeconds(seconds));
        }
    }

    @Test
    void lockConflictsAndKafkasOwnOutagesAreRedelivered() {
        var timeout = new org.apache.kafka.common.errors.TimeoutException();
        var accepted = new KafkaProducerException(new ProducerRecord<>("shipments", "7"), "Failed to send", timeout);
        var stale = new OptimisticLockingFailureException("stale");
        try (App app = App.start(null)) {
            assertThat(List.of(
                            stale,
                            new jakarta.persistence.OptimisticLockException(),
                            new SQLException("deadlock", "40P01"),
                            Problem.of(ErrorKind.CONFLICT).code("changed").toException(stale),
                            new KafkaException("Send failed", timeout)))
                    .allMatch(error -> failure(app, error).canRedeliver(false));
            assertThat(List.of(
                            new DuplicateKeyException("7"),
                            Problem.of(ErrorKind.CONFLICT).with(Effect.NONE).toException(),
                            HandledException.context("final", stale, RetryHint.no()),
                            HandledException.all(List.of(stale, new TimeoutException())),
                            new CompletionException(accepted)))
                    .noneMatch(error -> failure(app, error).canRedeliver(false));
            assertThat(failure(app, accepted).canRedeliver(true)).isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource({"timeout", "503", "504"})
    void aServiceThatIsDownIsWaitedForOnlyIfTheCallsMethodIsIdempotent(String fault) {
        try (Stub service = new Stub();
                App app = App.start(
                        null,
                        "handled.clients.retry=true",
                        "handled.retry.max-attempts=1",
                        "spring.http.clients.read-timeout=" + (fault.equals("timeout") ? "200ms" : "1m"))) {
            if (fault.equals("timeout")) {
                service.hangs();
            } else {
                service.replies(Integer.parseInt(fault), "", "X-Should-Retry: false");
            }
            RestClient blocking = app.bean(RestClient.Builder.class)
                    .baseUrl(service.url())
                    .defaultHeader("Idempotency-Key", "7")
                    .build();
            WebClient reactive = app.bean(WebClient.Builder.class)
                    .baseUrl(service.url())
                    .filters(List::clear)
                    .build();
            for (HttpMethod method : List.of(HttpMethod.GET, HttpMethod.PUT, HttpMethod.POST)) {
                for (Throwable thrown : List.of(
                        catchThrowable(() -> blocking.method(method).retrieve().toBodilessEntity()),
                        catchThrowable(() -> reactive.method(method)
                                .retrieve()
                                .toBodilessEntity()
                                .block()))) {
                    assertThat(failure(app, thrown).canRedeliver(false))
                            .as(method + " " + thrown)
                            .isEqualTo(!method.equals(HttpMethod.POST));
                    assertThat(failure(app, HandledException.context("half saved", thrown, Effect.UNKNOWN))
                                    .canRedeliver(false))
                            .isFalse();
                }
            }
        }
    }
}
