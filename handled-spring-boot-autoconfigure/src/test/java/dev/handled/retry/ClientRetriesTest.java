package dev.handled.retry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.HandleRegistry;
import dev.handled.outcome.Outcome;
import dev.handled.property.Effect;
import dev.handled.testing.Stub;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.web.client.RestClientResponseException;
import org.springframework.web.reactive.function.client.WebClientResponseException;

@ParameterizedClass
@EnumSource
@Tag("slow")
class ClientRetriesTest {

    private static Caller.Client client;
    private static Caller.Client without;

    @Parameter
    Caller caller;

    @AutoClose
    private final Stub stub = new Stub();

    @BeforeParameterizedClassInvocation
    static void start(Caller caller) {
        client = caller.start("handled.clients.retry=true", Meters.class);
        without = caller.start();
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        client.close();
        without.close();
    }

    static class Meters {
        @Bean
        SimpleMeterRegistry meters() {
            return new SimpleMeterRegistry();
        }
    }

    private int attempts(String method, Object... pairs) {
        int before = stub.requests();
        assertThat(catchThrowable(() -> client.call(method, stub.url(), pairs))).isNotNull();
        return stub.requests() - before;
    }

    @Test
    void eachAttemptIsTheSameRequestAndComesAfterTheWait() {
        List<String> seen = new CopyOnWriteArrayList<>();
        List<Long> times = new CopyOnWriteArrayList<>();
        stub.handles(exchange -> {
            times.add(System.nanoTime());
            seen.add(exchange.getRequestHeaders().get("Authorization") + " "
                    + exchange.getRequestHeaders().get("Content-Type") + " "
                    + new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
            Stub.send(exchange, seen.size() < 3 ? 429 : 200, "done", 0, "Retry-After-Ms: 80");
        });
        DoubleSupplier counted = () -> client.app()
                .bean(MeterRegistry.class)
                .counter("handled.clients", "event", "retried", "host", "127.0.0.1")
                .count();
        double before = counted.getAsDouble();

        assertThat(client.call("POST", stub.url())).isEqualTo("done");
        assertThat(seen).hasSize(3).containsOnly("[Bearer ann] [application/json] {\"sku\":\"a\"}");
        assertThat(Duration.ofNanos(times.get(2) - times.get(1))).isGreaterThanOrEqualTo(Duration.ofMillis(80));
        assertThat(counted.getAsDouble() - before).isEqualTo(2);
    }

    @Test
    void theUpstreamRuleAndTheEffectDecide() {
        stub.replies(503, "");
        assertThat(List.of(attempts("POST"), attempts("GET"), attempts("GET", ClientPolicy.RETRY, false)))
                .containsExactly(3, 3, 1);
        stub.replies(504, "");
        assertThat(List.of(
                        attempts("POST"), attempts("PATCH"), attempts("PUT"), attempts("POST", "Idempotency-Key", "k")))
                .containsExactly(1, 1, 3, 3);
        stub.replies(404, "");
        assertThat(attempts("GET")).isOne();
        stub.replies(429, "{\"error\":\"insufficient_quota\"}");
        assertThat(attempts("GET")).isOne();
        stub.replies(409, "{\"retryable\":true}", "Content-Type: application/problem+json");
        assertThat(attempts("POST")).isEqualTo(3);
        stub.replies(429, "", "Retry-After: 31");
        assertThat(attempts("GET")).isOne();
    }

    @Test
    void theCallerSeesTheSameException() {
        for (int length : List.of(0, 10, 200_000)) {
            stub.replies(504, "x".repeat(length));

            assertThat(seen(client, stub.url())).isEqualTo(seen(without, stub.url()));
        }
        String closed = Stub.closedUrl();
        assertThat(seen(client, closed)).isEqualTo(seen(without, closed));
    }

    private static String seen(Caller.Client by, String url) {
        Throwable failure = catchThrowable(() -> by.call("PUT", url));
        return failure.getClass() + " " + failure.getMessage() + " "
                + (failure instanceof WebClientResponseException reply ? reply.getResponseBodyAsString() : "");
    }

    /** Apache's pool has five connections for a host and Jetty's 64, so any that leaked would soon stop the calls. */
    @Test
    void noConnectionIsLost() {
        Set<Integer> ports = ConcurrentHashMap.newKeySet();
        stub.handles(exchange -> {
            ports.add(exchange.getRemoteAddress().getPort());
            Stub.send(exchange, 503, "busy", 0);
        });
        assertThat(IntStream.range(0, 10).map(i -> attempts("POST")).sum()).isEqualTo(30);
        assertThat(ports).hasSizeLessThan(10);

        stub.replies(503, "x".repeat(200_000));
        assertThat(IntStream.range(0, 34).map(i -> attempts("GET")).sum()).isEqualTo(102);
    }

    @Test
    void aRetrierAroundItCountsItsAttempts() {
        stub.replies(503, "");
        for (int most : List.of(1, 3, 5)) {
            Retrier outer = Retrier.builder(client.app().bean(HandleRegistry.class))
                    .maxAttempts(most)
                    .backOff(Duration.ZERO, Duration.ZERO)
                    .build();
            int before = stub.requests();

            assertThat(catchThrowable(() -> outer.call(() -> client.call("GET", stub.url()))))
                    .isNotNull();
            assertThat(stub.requests() - before).isEqualTo(most);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void laterRefusalsDoNotHideThatAnEarlierAttemptMayHaveRun(boolean dropped) {
        stub.handles(exchange -> {
            if (stub.requests() == 1 && dropped) {
                exchange.close();
            } else {
                Stub.send(exchange, stub.requests() == 1 ? 504 : 503, "", 0);
            }
        });

        Throwable failure = catchThrowable(() -> client.call("POST", stub.url(), "Idempotency-Key", "k"));

        assertThat(stub.requests()).isEqualTo(3);
        assertThat(client.outcome(failure).effect()).contains(Effect.UNKNOWN);
    }

    @Test
    void norDoesAFailureBetweenThemAndTheFirstOnesBodyCanStillBeRead() {
        stub.handles(exchange -> {
            switch (stub.requests()) {
                case 1 -> Stub.send(exchange, 504, "x".repeat(200_000), 0);
                case 2 -> Stub.send(exchange, 500, "", 0, "X-Should-Retry: true");
                default -> Stub.send(exchange, 503, "", 0);
            }
        });

        Throwable failure = catchThrowable(() -> client.call("POST", stub.url(), "Idempotency-Key", "k"));

        assertThat(stub.requests()).isEqualTo(3);
        assertThat(client.outcome(failure).status()).isEqualTo(504);
        assertThat(
                        failure instanceof WebClientResponseException reply
                                ? reply.getResponseBodyAsString()
                                : ((RestClientResponseException) failure).getResponseBodyAsString())
                .hasSizeGreaterThanOrEqualTo(65_536);
    }

    @ParameterizedTest
    @ValueSource(strings = {"POST", "PUT"})
    void aConflictAfterACutOffAttemptMeansThatItIsStillRunning(String method) {
        Iterator<Integer> statuses = List.of(504, 409, 200, 504, 409, 409, 409).iterator();
        stub.handles(exchange -> Stub.send(exchange, statuses.next(), "paid", 0));

        assertThat(client.call(method, stub.url(), "Idempotency-Key", "k")).isEqualTo("paid");

        Outcome remaining =
                client.outcome(catchThrowable(() -> client.call(method, stub.url(), "Idempotency-Key", "l")));
        assertThat(remaining.status()).isEqualTo(504);
        assertThat(remaining.effect()).contains(Effect.UNKNOWN);

        assertThat(attempts(method, "Idempotency-Key", "m"))
                .as("a conflict that comes first")
                .isOne();
    }
}
