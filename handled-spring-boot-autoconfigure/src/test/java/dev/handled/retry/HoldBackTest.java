package dev.handled.retry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.HandleRegistry;
import dev.handled.handles.upstream.UpstreamHandles;
import dev.handled.internal.exception.PrivateFields;
import dev.handled.outcome.FailureReporter;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientResponseException;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

@Tag("slow")
class HoldBackTest {

    private static final String HOLD = "handled.clients.hold-back=true";

    @AutoClose
    private final Stub stub = new Stub();

    @ParameterizedTest
    @EnumSource
    void ofAThousandCallsDuringTheWaitNoneIsSentButAnotherKeysIs(Caller caller) {
        try (Caller.Client client = caller.start(HOLD, ClientRetriesTest.Meters.class);
                Stub other = new Stub()) {
            stub.replies(503, "", "Retry-After: 200");
            other.replies(200, "free");
            assertThatThrownBy(() -> client.call("GET", stub.url())).isNotNull();
            stub.replies(200, "free");

            assertThat(IntStream.range(0, 1_000)
                            .parallel()
                            .mapToObj(i ->
                                    client.outcome(catchThrowable(() -> client.call("POST", stub.url() + "/" + i)))))
                    .allSatisfy(held -> {
                        assertThat(held.status()).isEqualTo(503);
                        assertThat(held.effect()).contains(Effect.NONE);
                        assertThat(held.retryAfter().orElseThrow())
                                .isBetween(Duration.ofSeconds(100), Duration.ofSeconds(200));
                    });
            assertThat(stub.requests()).isOne();
            assertThat(List.of(client.call("GET", stub.url(), "user", "bob"), client.call("GET", other.url())))
                    .containsOnly("free");
            assertThat(client.app()
                            .bean(MeterRegistry.class)
                            .counter("handled.clients", "event", "held", "host", "127.0.0.1")
                            .count())
                    .isEqualTo(1_000);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"REST_ON_JDK", "WEB_ON_REACTOR"})
    void withRetriesTheyWaitAndUseNoAttempt(Caller caller) throws Exception {
        try (Caller.Client client = caller.start(HOLD, "handled.clients.retry=true", "handled.retry.max-attempts=1")) {
            List<Long> arrivals = new CopyOnWriteArrayList<>();
            stub.handles(exchange -> {
                arrivals.add(System.nanoTime());
                Stub.send(exchange, arrivals.size() == 1 ? 429 : 200, "done", 0, "Retry-After: 1");
            });
            assertThatThrownBy(() -> client.call("GET", stub.url())).isNotNull();
            ExecutorService threads = Executors.newCachedThreadPool();

            for (Future<String> call : threads.invokeAll(
                    Collections.<Callable<String>>nCopies(20, () -> client.call("POST", stub.url())))) {
                assertThat(call.get()).isEqualTo("done");
            }
            threads.shutdown();
            assertThat(arrivals.subList(1, arrivals.size()))
                    .hasSize(20)
                    .allMatch(at -> at - arrivals.get(0) >= 1_000_000_000);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"REST_ON_JDK", "WEB_ON_REACTOR"})
    void aDelayWithAScopeHoldsOnlyThatPath(Caller caller) {
        try (Caller.Client client = caller.start(HOLD)) {
            stub.replies(429, "", "Retry-After: 3600", "Retry-Scope: /behind-a-proxy/rates", "X-Should-Retry: false");
            assertThatThrownBy(() -> client.call("GET", stub.url() + "/rates")).isNotNull();
            stub.replies(200, "free");

            assertThat(client.call("GET", stub.url() + "/orders")).isEqualTo("free");
            assertThat(client.outcome(catchThrowable(() -> client.call("GET", stub.url() + "/rates?page=2")))
                            .status())
                    .isEqualTo(429);
            assertThat(stub.requests()).isEqualTo(2);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"REST_ON_JDK", "WEB_ON_REACTOR"})
    void theLogSaysThatAHeldCallWasNotSent(Caller caller) {
        try (Caller.Client client = caller.start(HOLD);
                Logs logs = new Logs()) {
            stub.replies(429, "", "Retry-After: 100");
            for (int i = 0; i < 2; i++) {
                client.app()
                        .bean(FailureReporter.class)
                        .report(client.outcome(catchThrowable(() -> client.call("GET", stub.url()))), () -> "GET /");
            }

            assertThat(logs.lines())
                    .map(line -> line.contains("the outgoing call was not sent"))
                    .containsExactly(false, true);
        }
    }

    @Test
    void heldCallsAreReleasedOverATenthOfTheWholeWait() {
        RetrySchedule schedule =
                Retrier.builder(HandleRegistry.builder().build()).build().schedule();

        assertThat(Stream.generate(() -> schedule.delayFor(Duration.ofMillis(5), Duration.ofSeconds(10))
                                .toMillis())
                        .limit(200))
                .allMatch(millis -> millis >= 5 && millis <= 1_005)
                .anyMatch(millis -> millis < 300)
                .anyMatch(millis -> millis > 700);
    }

    @RestController
    static class Gateway {

        private final WebClient client;

        Gateway(WebClient.Builder builder) {
            this.client = builder.build();
        }

        @Bean
        static HoldBackKey byPath() {
            return request -> request.getURI().getPath();
        }

        @GetMapping("/through")
        Mono<String> through(@RequestParam String url) {
            return client.get().uri(url).retrieve().bodyToMono(String.class);
        }
    }

    @Test
    void ourCallerGetsTheRestOfACappedWaitForTheApplicationsKey() {
        try (App app = App.start(Stack.NETTY, Gateway.class, HOLD)) {
            stub.replies(429, "", "Retry-After: 86400");
            app.get("/through?url=" + stub.url() + "/a").isProblem(429, "rate_limited");
            stub.replies(200, "free");

            assertThat(app.get("/through?url=" + stub.url() + "/a")
                            .isProblem(429, "rate_limited")
                            .json()
                            .path("retryAfter")
                            .asInt())
                    .isBetween(200, 300);
            assertThat(app.get("/through?url=" + stub.url() + "/b").body()).isEqualTo("free");
        }
    }

    @Test
    void onlyARefusalWithAWaitHoldsAndTheGateWorksBehindAnotherInterceptor() {
        try (Caller.Client client = Caller.REST_ON_JDK.start(HOLD)) {
            RestClient rest = client.app()
                    .bean(RestClient.Builder.class)
                    .requestInterceptors(
                            all -> all.add(0, (request, body, execution) -> execution.execute(request, body)))
                    .build();
            Runnable call = () -> assertThatThrownBy(
                            () -> rest.get().uri(stub.url()).retrieve().toBodilessEntity())
                    .isInstanceOf(RestClientResponseException.class);

            for (int status : List.of(404, 500, 502, 504, 429, 429)) {
                stub.replies(status, "", "Retry-After: 60");
                call.run();
            }
            assertThat(stub.requests()).isEqualTo(5);
        }
    }

    @Test
    void theTableIsBoundedAndHoldsNoCredential() {
        AtomicLong nanos = new AtomicLong(Long.MAX_VALUE - 5);
        HoldBackStore holds = new HoldBackStore(Duration.ofMinutes(5), nanos::get);
        holds.start("Bearer secret", 429, Duration.ofMinutes(4));
        holds.start("Bearer secret", 429, Duration.ofSeconds(1));
        IntStream.range(0, 3 * HoldBackStore.MOST)
                .forEach(i -> holds.start("key" + i, 429, Duration.ofMillis(1_000 + i)));
        Map<?, ?> table = (Map<?, ?>) PrivateFields.read(holds, "running");

        assertThat(table).hasSizeLessThanOrEqualTo(HoldBackStore.MOST);
        assertThat(table.toString()).doesNotContain("secret", "key");
        assertThat(holds.remainingFor(() -> "Bearer secret").left()).isEqualTo(Duration.ofMinutes(4));
        nanos.addAndGet(Duration.ofMinutes(4).toNanos());
        assertThat(holds.remainingFor(() -> "Bearer secret")).isNull();
    }

    @Test
    void theCountersHostsAreBounded() {
        SimpleMeterRegistry meters = new SimpleMeterRegistry();
        ClientCallCounter counter = new ClientCallCounter(new StaticListableBeanFactory(Map.of("meters", meters)));

        IntStream.range(0, 500).forEach(i -> counter.accept("held", "host" + i));

        assertThat(meters.getMeters()).hasSize(101);
        assertThat(meters.counter("handled.clients", "event", "held", "host", "other")
                        .count())
                .isEqualTo(400);
    }

    @Test
    void aloneItLeavesApachesRetryOfALostConnection() {
        try (Caller.Client client = Caller.REST_ON_APACHE.start(HOLD)) {
            stub.handles(exchange -> {
                if (stub.requests() == 1) {
                    exchange.close();
                } else {
                    Stub.send(exchange, 200, "again", 0);
                }
            });

            assertThat(client.call("GET", stub.url())).isEqualTo("again");
        }
    }

    @Test
    void theWaitStartsWithTheHeadersAndAKeyInTheQueryCounts() {
        try (Caller.Client client = Caller.WEB_ON_REACTOR.start(HOLD)) {
            stub.handles(exchange -> {
                exchange.getResponseHeaders().set("Retry-After", "100");
                exchange.sendResponseHeaders(429, 9);
                exchange.getResponseBody().write('a');
                exchange.getResponseBody().flush();
            });
            assertThatThrownBy(() -> client.call("GET", stub.url() + "?api_key=a", "patience", Duration.ofSeconds(2)))
                    .isInstanceOf(IllegalStateException.class);
            stub.replies(200, "free");

            assertThat(client.outcome(catchThrowable(() -> client.call("GET", stub.url() + "?page=2&api_key=a")))
                            .status())
                    .isEqualTo(429);
            assertThat(client.call("GET", stub.url() + "?api_key=b")).isEqualTo("free");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "X-PagerDuty-Api-Key, false, true",
        "X-Nextcloud-Auth-Token, true, true",
        "X-Vault-Token, true, true",
        "X-Client-Token, false, true",
        "?key, false, true",
        "?key, true, false",
        "?resumeToken, true, false",
        "?syncToken, false, false",
        "?ClientToken, false, false",
        "X-Idempotency-Token, false, false",
        "X-Request-Token, false, false",
        "X-CSRF-Token, false, false"
    })
    void aVagueParameterIsACredentialOnlyWhereThereIsNoOther(String name, boolean authorized, boolean ownWait) {
        HandleRegistry.Builder registry = HandleRegistry.builder();
        UpstreamHandles.addTo(registry, ErrorKind.RATE_LIMITED, Clock.systemUTC());
        Retrier retrier = Retrier.builder(registry.build()).build();
        RestClient client = RestClient.builder()
                .apply(RestClientPolicy.of(
                        ClientPolicy.of(retrier).withoutRetries().holdingBack(Duration.ofMinutes(5))))
                .build();
        stub.replies(429, "", "Retry-After: 100");

        for (String value : List.of("a", "b")) {
            assertThatThrownBy(() -> client.get()
                            .uri(stub.url() + (name.startsWith("?") ? name + "=" + value : ""))
                            .header(name.startsWith("?") ? "X-Other" : name, value)
                            .header(authorized ? "Authorization" : "X-Other", "Bearer same")
                            .retrieve()
                            .toBodilessEntity())
                    .isInstanceOf(RestClientResponseException.class);
        }

        assertThat(stub.requests()).isEqualTo(ownWait ? 2 : 1);
    }
}
