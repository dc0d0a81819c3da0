package dev.handled.retry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.HandleRegistry;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stub;
import java.io.ByteArrayInputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.io.InputStreamResource;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.reactive.ClientHttpRequest;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.BodyInserter;
import org.springframework.web.reactive.function.BodyInserters;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.WebClientRequestException;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.registry.HttpServiceGroup;
import org.springframework.web.service.registry.ImportHttpServices;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Uploads, clients that are built by hand, and HTTP interfaces. */
class ClientShapesTest {

    @AutoClose
    private static final Caller.Client CLIENT = Caller.WEB_ON_REACTOR.start("handled.clients.retry=true");

    private static final Retrier RETRIER = CLIENT.app().bean(Retrier.class);

    @AutoClose
    private final Stub stub = new Stub();

    @BeforeEach
    void refuse() {
        stub.replies(429, "", "Retry-After: 0");
    }

    private int attempts(ThrowingCallable call) {
        int before = stub.requests();
        assertThat(CLIENT.outcome(catchThrowable(call)).status()).isEqualTo(429);
        return stub.requests() - before;
    }

    private int attempts(BodyInserter<?, ? super ClientHttpRequest> body) {
        return attempts(
                CLIENT.web().post().uri(stub.url()).body(body).retrieve().toBodilessEntity()::block);
    }

    @Test
    void aStreamOrALargeBodyIsSentOnceAndNoSourceIsReadTwice() {
        AtomicInteger reads = new AtomicInteger();

        assertThat(attempts(BodyInserters.fromPublisher(
                        Flux.just("a", "b").doOnSubscribe(each -> reads.incrementAndGet()), String.class)))
                .isOne();
        assertThat(attempts(BodyInserters.fromPublisher(
                        Mono.just("a").doOnSubscribe(each -> reads.incrementAndGet()), String.class)))
                .isEqualTo(3);
        assertThat(reads).hasValue(2);
        assertThat(attempts(BodyInserters.fromResource(new InputStreamResource(new ByteArrayInputStream(new byte[9])))))
                .isOne();
        assertThat(attempts(BodyInserters.fromValue(new byte[2_000_000]))).isOne();
        assertThat(attempts(BodyInserters.fromFormData("a", "b"))).isEqualTo(3);
    }

    @Test
    void restClientWarnsOfALargeBodyAndSendsItOnce() {
        RestClient rest = CLIENT.app().bean(RestClient.Builder.class).build();
        try (Logs logs = new Logs()) {
            assertThat(attempts(() -> rest.put()
                            .uri(stub.url())
                            .body(new byte[2_000_000])
                            .retrieve()
                            .toBodilessEntity()))
                    .isOne();
            assertThat(logs.only()).contains("2000000 bytes", "held in memory");
        }
    }

    @Test
    void oneLineServesAClientThatIsBuiltByHandAndApacheAddsNoAttempts() {
        ClientPolicy policy = ClientPolicy.of(RETRIER);
        RestClient rest = RestClient.builder()
                .apply(RestClientPolicy.of(policy))
                .apply(RestClientPolicy.of(policy))
                .build();
        WebClient web = WebClient.builder().apply(WebClientPolicy.of(policy)).build();

        assertThat(attempts(() ->
                        RestClient.create().get().uri(stub.url()).retrieve().toBodilessEntity()))
                .as("Apache by itself")
                .isEqualTo(2);
        assertThat(attempts(() -> rest.get().uri(stub.url()).retrieve().toBodilessEntity()))
                .isEqualTo(3);
        assertThat(attempts(web.get().uri(stub.url()).retrieve().toBodilessEntity()::block))
                .isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 5})
    void reactorsRetryCountsTheClientsAttempts(int most) {
        Retrier outer = Retrier.builder(CLIENT.app().bean(HandleRegistry.class))
                .maxAttempts(most)
                .backOff(Duration.ZERO, Duration.ZERO)
                .build()
                .idempotent();
        Mono<?> call =
                CLIENT.web().get().uri(stub.url()).retrieve().toBodilessEntity().retryWhen(ReactorRetry.of(outer));

        assertThat(attempts(call::block)).isEqualTo(most);

        stub.drops();
        assertThat(catchThrowable(call::block)).isInstanceOf(WebClientRequestException.class);
        assertThat(stub.requests()).isEqualTo(2 * most);
    }

    @Test
    void anInterruptEndsTheWaitAndStaysFlagged() {
        stub.replies(429, "slow down", "Retry-After: 20");
        RestClient rest = RestClient.builder()
                .apply(RestClientPolicy.of(ClientPolicy.of(RETRIER)
                        .reportingTo((event, host) -> Thread.currentThread().interrupt())))
                .build();

        Throwable failure =
                catchThrowable(() -> rest.get().uri(stub.url()).retrieve().toBodilessEntity());

        assertThat(Thread.interrupted()).isTrue();
        assertThat(failure)
                .isInstanceOf(HttpClientErrorException.TooManyRequests.class)
                .hasMessageContaining("slow down");
    }

    interface Blocking {
        @GetExchange
        String get();
    }

    interface Reactive {
        @GetExchange
        Mono<String> get();
    }

    @ImportHttpServices(group = "blocking", types = Blocking.class)
    @ImportHttpServices(group = "reactive", types = Reactive.class, clientType = HttpServiceGroup.ClientType.WEB_CLIENT)
    static class Groups {}

    @Test
    void httpServiceGroupsHaveIt() {
        try (App app = App.start(
                null,
                Groups.class,
                "handled.clients.retry=yes ",
                "spring.http.serviceclient.blocking.base-url=" + stub.url(),
                "spring.http.serviceclient.reactive.base-url=" + stub.url())) {
            assertThat(attempts(app.bean(Blocking.class)::get)).isEqualTo(3);
            assertThat(attempts(app.bean(Reactive.class).get()::block)).isEqualTo(3);
        }
    }

    @Test
    void settingsThatCannotWorkStopStartUp() {
        assertThatThrownBy(() -> App.start(null, "handled.clients.retry=true", "handled.upstream.enabled=false"))
                .hasStackTraceContaining("Remove one of the two");
        assertThatThrownBy(() -> App.start(null, "handled.clients.hold-back=true", "handled.clients.longest-hold=0"))
                .hasStackTraceContaining("Give a positive duration");
    }

    private WebClient filtered(ExchangeFilterFunction filter) {
        return CLIENT.app().bean(WebClient.Builder.class).filter(filter).build();
    }

    private RestClient intercepted(ClientHttpRequestInterceptor interceptor) {
        return CLIENT.app()
                .bean(RestClient.Builder.class)
                .requestInterceptor(interceptor)
                .build();
    }

    @Test
    void aHeaderThatAFilterRemovesStaysRemoved() {
        List<Boolean> hadCredentials = new CopyOnWriteArrayList<>();
        stub.handles(exchange -> {
            hadCredentials.add(exchange.getRequestHeaders().containsKey("Authorization"));
            Stub.send(exchange, hadCredentials.size() == 1 ? 421 : 200, "", 0);
        });

        filtered((request, next) -> next.exchange(request)
                        .flatMap(ClientResponse::releaseBody)
                        .then(next.exchange(ClientRequest.from(request)
                                .headers(headers -> headers.remove("Authorization"))
                                .build())))
                .put()
                .uri(stub.url())
                .header("Authorization", "Bearer secret")
                .bodyValue("a")
                .retrieve()
                .toBodilessEntity()
                .block();

        assertThat(hadCredentials).containsExactly(true, false);
    }

    @Test
    void aStreamThatAFilterSetsIsSentOnce() {
        WebClient client = filtered((request, next) -> next.exchange(ClientRequest.from(request)
                .body(Flux.just("a", "b"), String.class)
                .build()));

        assertThat(attempts(client.post().uri(stub.url()).retrieve().toBodilessEntity()::block))
                .isOne();
    }

    @Test
    void theFailureOfAnotherCallInsideAnInterceptorIsNotThisCalls() {
        try (Stub orders = new Stub()) {
            orders.replies(201, "");
            RestClient rest = CLIENT.app().bean(RestClient.Builder.class).build();
            Runnable other = () -> rest.get().uri(stub.url()).retrieve().toBodilessEntity();
            RestClient before = intercepted((request, body, execution) -> {
                other.run();
                return execution.execute(request, body);
            });
            RestClient after = intercepted((request, body, execution) -> {
                execution.execute(request, body).close();
                other.run();
                return null;
            });
            WebClient later = filtered((request, next) -> next.exchange(request)
                    .delayUntil(reply ->
                            CLIENT.web().get().uri(stub.url()).retrieve().toBodilessEntity()));

            assertThat(attempts(() -> before.post().uri(orders.url()).retrieve().toBodilessEntity()))
                    .isEqualTo(3);
            assertThat(attempts(() -> after.post().uri(orders.url()).retrieve().toBodilessEntity()))
                    .isEqualTo(3);
            assertThat(attempts(later.post().uri(orders.url()).retrieve().toBodilessEntity()::block))
                    .isEqualTo(3);
            assertThat(orders.requests()).isEqualTo(2);
        }
    }

    @Test
    void aRefusalThatAnInterceptorThrowsIsStillRetried() {
        RestClient client = intercepted((request, body, execution) -> {
            execution.execute(request, body).close();
            throw Problem.of(ErrorKind.RATE_LIMITED).toException();
        });

        assertThat(attempts(() -> client.post().uri(stub.url()).retrieve().toBodilessEntity()))
                .isEqualTo(3);
    }
}
