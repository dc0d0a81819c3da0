package dev.handled.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.handled.HandleRegistry;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.hc.client5.http.classic.methods.HttpPost;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.core5.http.io.entity.InputStreamEntity;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/** Plain exception types mean different things by where they were made, which Reactor's checkpoints hide. */
class ReactorExceptionOriginsTest {

    @AutoClose
    private static final App APP = App.start(Stack.NETTY, Caller.class);

    private static final HandleRegistry REGISTRY = APP.bean(HandleRegistry.class);

    @RestController
    static class Caller {

        private static Mono<String> body(int port) {
            return WebClient.builder()
                    .clientConnector(new ReactorClientHttpConnector())
                    .build()
                    .get()
                    .uri("http://127.0.0.1:" + port)
                    .retrieve()
                    .bodyToMono(String.class);
        }

        @GetMapping("/web-client/{port}")
        Mono<Integer> webClient(@PathVariable("port") int port) {
            return body(port).map(Integer::parseInt);
        }

        @GetMapping("/netty/{port}")
        Mono<String> netty(@PathVariable("port") int port) {
            return reactor.netty.http.client.HttpClient.create()
                    .runOn(reactor.netty.http.HttpResources.get(), false)
                    .disableRetry(true)
                    .get()
                    .uri("http://127.0.0.1:" + port)
                    .responseContent()
                    .aggregate()
                    .asString();
        }

        @PostMapping("/upload")
        Mono<String> upload(@RequestBody Mono<String> body) {
            return body;
        }
    }

    /** With no reply it resets the connection. */
    private static ServerSocket replying(String reply) throws IOException {
        ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Background.run(() -> {
            try (Socket caller = listener.accept()) {
                caller.setSoLinger(caller.getInputStream().read(new byte[8_192]) > 0 && reply.isEmpty(), 0);
                caller.getOutputStream().write(reply.replace("|", "\r\n").getBytes(StandardCharsets.UTF_8));
            }
        });
        return listener;
    }

    @ParameterizedTest
    @CsvSource({
        "web-client, HTTP/1.1 200 OK|Content-Type: nonsense|Content-Length: 1||1, 502, upstream_failed",
        "web-client, HTTP/1.1 200 OK|Connection: close||no number, 500, internal",
        "netty, what is this||, 502, upstream_failed",
        "netty, '', 502, upstream_failed"
    })
    void onTheWire(String client, String reply, int status, String code) throws IOException {
        try (ServerSocket service = replying(reply)) {
            APP.get("/" + client + "/" + service.getLocalPort()).isProblem(status, code);
        }
    }

    @Test
    void anUploadThatIsResetIsALostClient() throws IOException {
        try (Logs logs = new Logs()) {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), APP.port("server"))) {
                socket.getOutputStream()
                        .write("POST /upload HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\nContent-Length: 9\r\n\r\n"
                                .getBytes(StandardCharsets.UTF_8));
                assertThat(socket.getInputStream().readNBytes(12)).asString().endsWith("100");
                socket.setSoLinger(true, 0);
            }
            await().atMost(Duration.ofSeconds(30))
                    .during(Duration.ofMillis(500))
                    .untilAsserted(() -> assertThat(logs.lines())
                            .containsExactly("DEBUG POST /upload ended because the client left"));
        }
    }

    @Test
    void aLocalFileIsOurFault(@TempDir Path directory) throws IOException {
        InputStream closed = new FileInputStream(
                Files.createFile(directory.resolve("parcel")).toFile());
        closed.close();
        try (Stub stub = new Stub();
                CloseableHttpClient apache = HttpClients.createMinimal()) {
            HttpPost post = new HttpPost(stub.url());
            post.setEntity(new InputStreamEntity(closed, null));
            RestClient rest = RestClient.builder()
                    .requestFactory(new SimpleClientHttpRequestFactory())
                    .build();

            Answers.assertOf(REGISTRY, catchThrowable(() -> apache.execute(post, reply -> null)))
                    .isEqualTo("500, attempts 1 and 1");
            Answers.assertOf(
                            REGISTRY,
                            catchThrowable(() -> rest.post()
                                    .uri(stub.url())
                                    .body(new FileSystemResource(directory))
                                    .retrieve()
                                    .toBodilessEntity()))
                    .isEqualTo("500, attempts 1 and 1");
        }
    }

    @Test
    void aHandshakeThatTimesOutHasSentNothing() throws IOException {
        try (ServerSocket mute = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            io.netty.handler.ssl.SslContext tls =
                    io.netty.handler.ssl.SslContextBuilder.forClient().build();
            Mono<?> call = WebClient.builder()
                    .clientConnector(new ReactorClientHttpConnector(reactor.netty.http.client.HttpClient.create()
                            .secure(spec -> spec.sslContext(tls).handshakeTimeoutMillis(200))))
                    .build()
                    .post()
                    .uri("https://127.0.0.1:" + mute.getLocalPort())
                    .retrieve()
                    .toBodilessEntity();

            Answers.assertOf(REGISTRY, catchThrowable(call::block)).isEqualTo("504 retryable, attempts 3 and 3");
        }
    }
}
