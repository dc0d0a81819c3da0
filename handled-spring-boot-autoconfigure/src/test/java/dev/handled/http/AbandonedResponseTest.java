package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Failures;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.bind.annotation.CrossOrigin;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Failures that come after the reply was begun. */
class AbandonedResponseTest {

    private static final Map<String, String> BEGUN = Map.of(
            "Content-Length",
            "99999",
            "Content-Encoding",
            "gzip",
            "Content-Disposition",
            "attachment",
            "ETag",
            "\"1\"",
            "Cache-Control",
            "max-age=3600",
            "Last-Modified",
            "Sun, 06 Nov 1994 08:49:37 GMT",
            "X-Frame-Options",
            "DENY");

    @AutoClose
    private static final Apps APPS = new Apps(Failures.class, Streams.class, Servlet.class, Reactive.class);

    @RestController
    static class Streams {

        @GetMapping(path = "/stream/{count}/{name}", produces = "text/event-stream")
        Flux<String> stream(@PathVariable int count, @PathVariable String name) {
            return Flux.just("first")
                    .take(count)
                    .concatWith(Mono.delay(Duration.ofMillis(50)).then(Mono.error(Failures.named(name))));
        }
    }

    @RestController
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class Servlet {

        @CrossOrigin(exposedHeaders = "X-Own")
        @GetMapping("/begun")
        void begun(HttpServletResponse response) throws Exception {
            BEGUN.forEach(response::setHeader);
            response.getOutputStream().print("secret");
            throw new Failures.QuotaException();
        }

        @GetMapping("/committed/{name}")
        void committed(@PathVariable String name, HttpServletResponse response) throws Throwable {
            response.getOutputStream().print("first");
            response.flushBuffer();
            throw Failures.named(name);
        }

        @GetMapping("/endless")
        void endless(HttpServletResponse response) throws IOException {
            for (int i = 0; i < 100_000; i++) {
                response.getOutputStream().write(new byte[8_192]);
            }
        }
    }

    @RestController
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class Reactive {

        @CrossOrigin(exposedHeaders = "X-Own")
        @GetMapping("/begun")
        void begun(ServerHttpResponse response) throws Exception {
            BEGUN.forEach(response.getHeaders()::set);
            throw new Failures.QuotaException();
        }

        @GetMapping("/committed/{name}")
        Flux<String> committed(@PathVariable String name) {
            return new Streams().stream(1, name);
        }

        @GetMapping("/endless")
        Flux<String> endless() {
            return Flux.just("x".repeat(8_192)).repeat(100_000);
        }
    }

    @ParameterizedTest
    @EnumSource
    void itsHeadersAreDroppedWhileCorsAndSecurityHeadersStay(Stack stack) {
        assertCleared(APPS.on(stack));
        try (App adopter = App.start(
                stack,
                Failures.class,
                Servlet.class,
                Reactive.class,
                stack == Stack.NETTY
                        ? ApplicationErrorHandlersTest.ReactiveAdopter.class
                        : ApplicationErrorHandlersTest.ServletAdopter.class)) {
            assertCleared(adopter);
        }
    }

    private static void assertCleared(App app) {
        Answer answer = app.get("/begun", "Origin", "https://shop.example").isProblem(429, "rate_limited");

        assertThat(answer.response().headers().map())
                .doesNotContainKeys("content-encoding", "content-disposition", "etag", "last-modified");
        assertThat(answer.header("X-Frame-Options")).containsExactly("DENY");
        assertThat(answer.header("Access-Control-Allow-Origin")).containsExactly("*");
        assertThat(answer.header("Access-Control-Expose-Headers")).containsExactly("X-Own", "Retry-After");
    }

    @ParameterizedTest
    @EnumSource
    void anErrorBeforeTheFirstElementIsAProblem(Stack stack) {
        APPS.on(stack).get("/stream/0/quota").isProblem(429, "rate_limited");
    }

    @ParameterizedTest
    @EnumSource
    void aCommittedReplyBreaksOffWithNothingAppendedAndOneLogLine(Stack stack) throws IOException {
        App app = APPS.on(stack);
        for (String path : List.of("/committed/bug", "/committed/eof", "/stream/1/bug", "/stream/1/eof")) {
            try (Logs logs = new Logs()) {
                String received = app.raw("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n");

                assertThat(received)
                        .as(path)
                        .startsWith("HTTP/1.1 200")
                        .contains("first")
                        .doesNotContain("{", "\r\n0\r\n");
                assertThat(logs.only())
                        .startsWith("ERROR GET " + path + ", whose response was already committed, failed with 500");
            }
            assertThatThrownBy(() -> app.get(path)).isInstanceOf(UncheckedIOException.class);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aClientThatLeftIsAtMostADebugLine(Stack stack) throws IOException {
        App app = APPS.on(stack);
        try (Logs logs = new Logs()) {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), app.port("server"))) {
                socket.getOutputStream()
                        .write("GET /endless HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
                assertThat(socket.getInputStream().readNBytes(1_000)).hasSize(1_000);
                socket.setSoLinger(true, 0);
            }
            // Netty may only cancel the stream, which is no error at all.
            await().during(Duration.ofMillis(300))
                    .untilAsserted(() -> assertThat(logs.lines())
                            .hasSizeBetween(stack == Stack.NETTY ? 0 : 1, 1)
                            .allMatch("DEBUG GET /endless ended because the client left"::equals));
        }
    }

    @RestController
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class Download {
        @GetMapping("/closed")
        void closed(HttpServletResponse response) throws Exception {
            response.getOutputStream().close();
            throw new Failures.QuotaException();
        }

        @GetMapping("/csv")
        StreamingResponseBody csv() {
            return out -> {
                out.write("a,b\n".repeat(10_000).getBytes(StandardCharsets.UTF_8));
                out.flush();
                throw new IllegalStateException("bug");
            };
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void overHttp2ACommittedResponseIsReset(Stack stack) throws Exception {
        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_2).build();
        try (App app = App.start(
                stack,
                Failures.class,
                Streams.class,
                Servlet.class,
                Reactive.class,
                Download.class,
                "server.http2.enabled=true")) {
            for (String path : List.of("/committed/bug", stack == Stack.NETTY ? "/stream/1/bug" : "/csv")) {
                assertThat(client.send(
                                        HttpRequest.newBuilder(app.uri("/nowhere"))
                                                .build(),
                                        HttpResponse.BodyHandlers.discarding())
                                .version())
                        .isEqualTo(HttpClient.Version.HTTP_2);

                assertThat(catchThrowable(() -> client.send(
                                HttpRequest.newBuilder(app.uri(path)).build(), HttpResponse.BodyHandlers.ofString())))
                        .as(path)
                        .isInstanceOf(IOException.class);
            }
        }
    }

    @Test
    void aLate4xxIsOneWarningEvenIfTheStreamWasClosed() throws Exception {
        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_2).build();
        try (App app = App.start(Stack.TOMCAT, Failures.class, Download.class, "server.http2.enabled=true");
                Logs logs = new Logs()) {
            client.send(HttpRequest.newBuilder(app.uri("/closed")).build(), HttpResponse.BodyHandlers.discarding());

            await().during(Duration.ofMillis(300))
                    .untilAsserted(() -> assertThat(logs.only()).startsWith("WARN GET /closed"));
        }
    }

    @RestController
    static class Emitting {
        final AtomicInteger completions = new AtomicInteger();
        volatile SseEmitter emitter;

        @GetMapping("/emitter")
        SseEmitter start() throws IOException {
            SseEmitter started = new SseEmitter();
            started.onCompletion(completions::incrementAndGet);
            started.send("first");
            emitter = started;
            return started;
        }
    }

    @ParameterizedTest
    @EnumSource(HttpClient.Version.class)
    void anEmitterThatFailsCompletesOnce(HttpClient.Version version) throws Exception {
        try (App app = App.start(
                Stack.TOMCAT, Emitting.class, "server.http2.enabled=" + (version == HttpClient.Version.HTTP_2))) {
            Emitting api = app.bean(Emitting.class);
            HttpResponse<InputStream> response = HttpClient.newBuilder()
                    .version(version)
                    .build()
                    .send(
                            HttpRequest.newBuilder(app.uri("/emitter")).build(),
                            HttpResponse.BodyHandlers.ofInputStream());

            api.emitter.completeWithError(new IllegalStateException("secret"));

            assertThat(response.version()).isEqualTo(version);
            assertThatThrownBy(response.body()::readAllBytes).isInstanceOf(IOException.class);
            await().until(() -> api.completions.get() > 0);
            await().during(Duration.ofMillis(300))
                    .failFast(() -> api.completions.get() > 1)
                    .until(() -> true);
        }
    }
}
