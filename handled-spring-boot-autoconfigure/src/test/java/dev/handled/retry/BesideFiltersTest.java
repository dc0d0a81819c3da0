package dev.handled.retry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.Stub;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.reactivestreams.Publisher;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.http.client.reactive.ClientHttpRequest;
import org.springframework.http.client.reactive.ClientHttpRequestDecorator;
import org.springframework.mock.http.client.reactive.MockClientHttpRequest;
import org.springframework.util.MultiValueMap;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.BodyInserter;
import org.springframework.web.reactive.function.BodyInserters;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeStrategies;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** The application's filters give up on a request, rebuild it, or send it again in another shape. */
class BesideFiltersTest {

    @AutoClose
    private static final Caller.Client CLIENT = Caller.WEB_ON_REACTOR.start("handled.clients.retry=true");

    @AutoClose
    private final Stub stub = new Stub();

    private final List<String> seen = new CopyOnWriteArrayList<>();

    private void refuseOnce() {
        stub.handles(exchange -> {
            seen.add(exchange.getRequestHeaders().getFirst("Content-Type").split(";", -1)[0] + " "
                    + new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
            Stub.send(exchange, seen.size() == 1 ? 503 : 200, "", 0);
        });
    }

    private static WebClient.Builder builder() {
        return CLIENT.app().bean(WebClient.Builder.class);
    }

    private Throwable send(HttpMethod method, Object body, ExchangeFilterFunction filter) {
        return catchThrowable(builder()
                .filter(filter)
                .build()
                .method(method)
                .uri(stub.url())
                .contentType(MediaType.APPLICATION_JSON)
                .bodyValue(body)
                .retrieve()
                .toBodilessEntity()::block);
    }

    private static ExchangeFilterFunction appending(Flux<byte[]> more) {
        return (request, next) -> next.exchange(ClientRequest.from(request)
                .body((BodyInserter<Object, ClientHttpRequest>) (sent, context) -> request.body()
                        .insert(
                                new ClientHttpRequestDecorator(sent) {
                                    @Override
                                    public Mono<Void> writeWith(Publisher<? extends DataBuffer> body) {
                                        getHeaders().remove("Content-Length");
                                        return super.writeWith(Flux.concat(body, more.map(bufferFactory()::wrap)));
                                    }
                                },
                                context))
                .build());
    }

    /** Times out once the server has the request, which it never answers. */
    private ExchangeFilterFunction impatient() {
        Sinks.Many<Boolean> arrivals = Sinks.many().multicast().directBestEffort();
        stub.handles(exchange -> arrivals.emitNext(true, Sinks.EmitFailureHandler.busyLooping(Duration.ofMinutes(1))));
        return (request, next) -> next.exchange(request).timeout(arrivals.asFlux());
    }

    @ParameterizedTest
    @CsvSource({"POST, 1", "PUT, 3"})
    void aRequestThatAFilterGaveUpOnMayHaveRun(String method, int attempts) {
        assertThat(send(HttpMethod.valueOf(method), "a", impatient())).hasCauseInstanceOf(TimeoutException.class);
        assertThat(stub.requests()).isEqualTo(attempts);
    }

    @Test
    void aBackupsRefusalDoesNotSpeakForIt() {
        try (Stub backup = new Stub()) {
            backup.replies(503, "");
            ExchangeFilterFunction impatient = impatient();

            assertThat(send(
                            HttpMethod.POST,
                            "a",
                            (request, next) -> impatient
                                    .filter(request, next)
                                    .onErrorResume(late -> next.exchange(ClientRequest.from(request)
                                            .url(URI.create(backup.url()))
                                            .build()))))
                    .hasMessageContaining("503");
            assertThat(stub.requests()).isOne();
        }
    }

    @ParameterizedTest
    @CsvSource({"DELETE, 1", "PUT, 1", "GET, 3"})
    void aWriteThatSucceededIsNotRepeatedForAnInterceptorsFailure(String method, int attempts) {
        stub.replies(200, "");
        RestClient client = CLIENT.app()
                .bean(RestClient.Builder.class)
                .requestInterceptor((request, body, execution) -> {
                    execution.execute(request, body).close();
                    throw Problem.of(ErrorKind.UNAVAILABLE).toException();
                })
                .build();

        assertThat(catchThrowable(() -> client.method(HttpMethod.valueOf(method))
                        .uri(stub.url())
                        .retrieve()
                        .toBodilessEntity()))
                .isNotNull();
        assertThat(stub.requests()).isEqualTo(attempts);
    }

    @Test
    void aRequestThatWasRebuiltWithoutItsAttributesIsRetried() {
        refuseOnce();

        assertThat(send(
                        HttpMethod.POST,
                        "a",
                        (request, next) -> next.exchange(ClientRequest.create(request.method(), request.url())
                                .headers(headers -> headers.addAll(request.headers()))
                                .body(request.body())
                                .build())))
                .isNull();
        assertThat(seen).containsExactly("application/json a", "application/json a");
    }

    @Test
    void aBodyThatAFilterOnlyWatchesIsSentAgain() {
        refuseOnce();

        assertThat(send(HttpMethod.POST, "a", appending(Flux.empty()))).isNull();
        assertThat(seen).containsExactly("application/json a", "application/json a");
    }

    @Test
    void aValueThatAFilterReadsFromAStreamIsSentOnce() {
        refuseOnce();
        InputStream once = new ByteArrayInputStream(new byte[] {'b'});

        assertThat(send(
                        HttpMethod.PUT,
                        "a",
                        (request, next) -> next.exchange(ClientRequest.from(request)
                                .body(Mono.fromCallable(once::readAllBytes), byte[].class)
                                .build())))
                .hasMessageContaining("503");
        assertThat(seen).containsExactly("application/json b");
    }

    @Test
    void aTypeThatTheWriterReplacedIsReplacedAgain() {
        refuseOnce();

        builder()
                .defaultHeader("Content-Type", "application/json")
                .build()
                .post()
                .uri(stub.url())
                .body(BodyInserters.fromFormData("a", "b"))
                .retrieve()
                .toBodilessEntity()
                .block();

        assertThat(seen).hasSize(2).containsOnly("application/x-www-form-urlencoded a=b");
    }

    @Test
    void aFilterThatAsksForAnotherTypeGetsTheBodyInThatType() {
        refuseOnce();

        assertThat(send(
                        HttpMethod.POST,
                        MultiValueMap.fromSingleValue(Map.of("a", "b")),
                        (request, next) -> next.exchange(request)
                                .flatMap(ClientResponse::releaseBody)
                                .then(next.exchange(ClientRequest.from(request)
                                        .headers(headers ->
                                                headers.setContentType(MediaType.APPLICATION_FORM_URLENCODED))
                                        .build()))))
                .isNull();
        assertThat(seen).containsExactly("application/json {\"a\":[\"b\"]}", "application/x-www-form-urlencoded a=b");
    }

    @Test
    void aBodyToWhichAFilterAddsAStreamIsSentOnce() {
        refuseOnce();

        assertThat(send(HttpMethod.PUT, "a", appending(Flux.fromStream(Stream.of(new byte[] {'b'})))))
                .hasMessageContaining("503");
        assertThat(seen).containsExactly("application/json ab");
    }

    @Test
    void aFilterMayReadTheBodyFirstAndPinItsType() {
        refuseOnce();
        InputStream once = new ByteArrayInputStream(new byte[] {'b'});

        builder()
                .filter((request, next) -> {
                    MockClientHttpRequest rendered = new MockClientHttpRequest(request.method(), request.url());
                    return request.writeTo(rendered, ExchangeStrategies.withDefaults())
                            .then(Mono.defer(() -> next.exchange(ClientRequest.from(request)
                                    .headers(headers -> headers.setContentType(
                                            rendered.getHeaders().getContentType()))
                                    .build())));
                })
                .build()
                .put()
                .uri(stub.url())
                .body(Mono.fromCallable(() -> new String(once.readAllBytes(), StandardCharsets.UTF_8)), String.class)
                .retrieve()
                .toBodilessEntity()
                .block();

        assertThat(seen).hasSize(2).containsOnly("text/plain b");
    }

    @ParameterizedTest
    @CsvSource({"PUT, POST, 200, false", "POST, POST, 200, false", "POST, GET, 200, true", "PUT, PUT, 307, true"})
    void aSideRequestOrARedirectCostsNoRetry(String method, String sideMethod, int status, boolean derived) {
        refuseOnce();
        try (Stub side = new Stub()) {
            side.replies(status, "");
            URI url = URI.create(side.url());

            assertThat(send(
                            HttpMethod.valueOf(method),
                            "a",
                            (request, next) -> next.exchange(
                                            derived
                                                    ? ClientRequest.from(request)
                                                            .method(HttpMethod.valueOf(sideMethod))
                                                            .url(url)
                                                            .build()
                                                    : ClientRequest.create(HttpMethod.valueOf(sideMethod), url)
                                                            .body(BodyInserters.fromFormData("grant", "x"))
                                                            .build())
                                    .flatMap(ClientResponse::releaseBody)
                                    .then(Mono.defer(() -> next.exchange(request)))))
                    .isNull();
            assertThat(seen).hasSize(2);
        }
    }
}
