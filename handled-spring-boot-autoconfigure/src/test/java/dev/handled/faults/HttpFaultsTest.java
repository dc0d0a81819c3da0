package dev.handled.faults;

import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.handled.HandleRegistry;
import dev.handled.testing.App;
import dev.handled.testing.Stub;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import okhttp3.Dns;
import okhttp3.OkHttpClient;
import org.apache.hc.client5.http.config.RequestConfig;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.client5.http.impl.io.PoolingHttpClientConnectionManagerBuilder;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;
import reactor.netty.resources.ConnectionProvider;

@Tag("slow")
class HttpFaultsTest {

    @AutoClose
    private static final App APP = App.start(null);

    private static final HandleRegistry REGISTRY = APP.bean(HandleRegistry.class);

    private record Service(Writer client, Stub stub) implements FaultTable.Target {

        Service {
            stub.replies(200, Writer.REPLY);
        }

        @Override
        public int port() {
            return URI.create(stub.url()).getPort();
        }

        /** Now and then Apache's asynchronous client reports a body that timed out as a bare interruption. */
        @Override
        public boolean showsTimeouts() {
            return client != Writer.WEB_CLIENT_ON_APACHE;
        }

        @Override
        public int effects() {
            return stub.requests();
        }

        @Override
        public void write(int port, Duration timeout) throws Exception {
            client.post("http://127.0.0.1:" + port, timeout);
        }

        @Override
        public void close() {
            stub.close();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aWriteIsNeverRepeated(Writer client) throws Exception {
        FaultTable.check(REGISTRY, Pattern.compile("^POST "), () -> new Service(client, new Stub()));
    }

    /** Linux drops further attempts to connect once a listener's queue is full. Gen AI has one timeout for the whole call. */
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "GOOGLE_GENAI")
    @EnabledOnOs(OS.LINUX)
    void aConnectTimeoutIsTriedAgain(Writer client) throws IOException {
        try (ServerSocket deaf = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Socket first = new Socket(deaf.getInetAddress(), deaf.getLocalPort());
                Socket second = new Socket(deaf.getInetAddress(), deaf.getLocalPort())) {
            Answers.assertOf(
                            REGISTRY, client.failure("http://127.0.0.1:" + deaf.getLocalPort(), Duration.ofMillis(400)))
                    .isEqualTo("504 retryable, attempts 3 and 3");
        }
    }

    /** A label of 64 letters cannot be put into a query, so no resolver is asked. OkHttp refuses it as a URL. */
    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"RETROFIT", "OPENAI", "ANTHROPIC", "GOOGLE_GENAI"})
    void anUnknownHostIsJudgedAlike(Writer client) {
        // Where a lookup fails this fast, AWS's Netty client sometimes misses it and waits for its pool to time out.
        Throwable failure = Stream.generate(
                        () -> client.failure("http://" + "x".repeat(64) + ".invalid", Duration.ofSeconds(30)))
                .limit(10)
                .filter(each -> !each.toString().contains("Acquire operation took longer"))
                .findFirst()
                .orElseThrow();

        Answers.assertOf(REGISTRY, failure).isEqualTo("502 retryable, attempts 3 and 3");
    }

    @Test
    void aRefusalOfTheClientsOwnSecondAttemptIsNotSafe() throws IOException {
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Background.run(() -> {
                try (Socket caller = listener.accept();
                        listener) {
                    caller.getInputStream().readNBytes(1);
                }
            });
            RestClient client = RestClient.builder()
                    .requestFactory(new SimpleClientHttpRequestFactory())
                    .build();

            Answers.assertOf(
                            REGISTRY,
                            catchThrowable(() -> client.get()
                                    .uri("http://127.0.0.1:" + listener.getLocalPort())
                                    .retrieve()
                                    .toBodilessEntity()))
                    .isEqualTo("502, attempts 1 and 3");
        }
    }

    @Test
    void anUnknownHostIsTheSameOnOkHttp() {
        OkHttpClient client = new OkHttpClient.Builder()
                .dns(host -> Dns.SYSTEM.lookup("x".repeat(64) + "." + host))
                .build();

        Answers.assertOf(
                        REGISTRY,
                        catchThrowable(() -> client.newCall(new okhttp3.Request.Builder()
                                        .url("http://invalid")
                                        .build())
                                .execute()))
                .isEqualTo("502 retryable, attempts 3 and 3");
    }

    @Test
    void aCallThatGotNoPooledConnectionIsTriedAgain() throws Exception {
        ConnectionProvider pool = ConnectionProvider.builder("one")
                .maxConnections(1)
                .pendingAcquireMaxCount(1)
                .pendingAcquireTimeout(Duration.ofSeconds(1))
                .build();
        try (Stub busy = new Stub();
                CloseableHttpClient apache = HttpClients.custom()
                        .setConnectionManager(PoolingHttpClientConnectionManagerBuilder.create()
                                .setMaxConnPerRoute(1)
                                .build())
                        .setDefaultRequestConfig(RequestConfig.custom()
                                .setConnectionRequestTimeout(100, TimeUnit.MILLISECONDS)
                                .build())
                        .build()) {
            busy.hangs();
            Mono<String> call = WebClient.builder()
                    .clientConnector(new ReactorClientHttpConnector(reactor.netty.http.client.HttpClient.create(pool)))
                    .build()
                    .get()
                    .uri(busy.url())
                    .retrieve()
                    .bodyToMono(String.class);
            RestClient rest = RestClient.builder()
                    .baseUrl(busy.url())
                    .requestFactory(new HttpComponentsClientHttpRequestFactory(apache))
                    .build();
            call.onErrorComplete().subscribe();
            Background.run(() -> rest.get().retrieve().toBodilessEntity());
            await().until(() -> busy.requests() == 2);
            CompletableFuture<String> queued = call.toFuture();

            Answers.assertOf(REGISTRY, catchThrowable(call::block)).isEqualTo("503 retryable, attempts 3 and 3");
            Answers.assertOf(REGISTRY, catchThrowable(queued::join)).isEqualTo("504 retryable, attempts 3 and 3");
            Answers.assertOf(
                            REGISTRY, catchThrowable(() -> rest.get().retrieve().toBodilessEntity()))
                    .isEqualTo("504 retryable, attempts 3 and 3");
        } finally {
            pool.dispose();
        }
    }
}
