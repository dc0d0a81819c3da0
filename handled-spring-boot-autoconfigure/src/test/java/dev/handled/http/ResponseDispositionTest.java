package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.handled.Result;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Failures;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;
import reactor.netty.channel.AbortedException;

/** Whether a failure is answered, comes too late, or only says that the exchange is over. */
class ResponseDispositionTest {

    @AutoClose
    private static final Apps APPS = new Apps(Failures.class, Aborts.class, Emitters.class);

    @RestController
    static class Aborts {
        @GetMapping("/declared")
        void declared() {
            throw Problem.of(ErrorKind.INTERNAL).toException(AbortedException.beforeSend());
        }

        @GetMapping("/onward")
        void onward() {
            throw AbortedException.beforeSend();
        }
    }

    @RestController
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class Emitters {
        @GetMapping("/events")
        SseEmitter events() throws IOException {
            SseEmitter emitter = new SseEmitter(50L);
            emitter.send("first");
            return emitter;
        }

        @GetMapping("/gave-up")
        void gaveUp(HttpServletResponse response) throws IOException {
            try (PrintWriter out = response.getWriter()) {
                out.write("secret");
                response.sendError(500);
            }
        }

        @GetMapping("/forward")
        void forward(HttpServletRequest request, HttpServletResponse response) throws Exception {
            request.getRequestDispatcher("/gave-up").forward(request, response);
        }

        @GetMapping("/download-later")
        Object downloadLater() {
            return Result.ok(download());
        }

        @GetMapping("/lines")
        ResponseBodyEmitter lines() throws IOException {
            ResponseBodyEmitter emitter = new ResponseBodyEmitter(50L);
            emitter.send("first");
            return emitter;
        }

        @GetMapping("/download")
        StreamingResponseBody download() {
            return out -> {
                out.write(new byte[100_000]);
                new CompletableFuture<>()
                        .completeOnTimeout("late", 3, TimeUnit.SECONDS)
                        .join();
            };
        }
    }

    @ParameterizedTest
    @EnumSource
    void anotherConnectionThatWasAbortedIsAServerFault(Stack stack) {
        try (Logs logs = new Logs()) {
            APPS.on(stack).get("/declared").isProblem(500, "internal");
            assertThat(logs.only()).startsWith("ERROR");
        }
        APPS.on(stack).get("/onward").isProblem(502, "upstream_failed");
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void anEmitterThatReachesItsTimeoutEndsCleanly(Stack stack) {
        App app = APPS.on(stack);
        try (Logs logs = new Logs()) {
            assertThat(app.get("/events").body()).matches("data: ?first\n\n");
            assertThat(app.get("/lines").body()).isEqualTo("first");
            assertThat(logs.lines()).isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void sendErrorDiscardsWhatWasWritten(Stack stack) {
        APPS.on(stack).get("/gave-up").isProblem(500, "internal_server_error");
        APPS.on(stack).get("/forward").isProblem(500, "internal_server_error");
    }

    @Test
    void aDownloadThatDoesIsBrokenOff() {
        try (App app = App.start(Stack.TOMCAT, Emitters.class, "spring.mvc.async.request-timeout=500ms")) {
            assertThatThrownBy(() -> app.get("/download")).isInstanceOf(UncheckedIOException.class);
            assertThatThrownBy(() -> app.get("/download-later")).isInstanceOf(UncheckedIOException.class);
        }
    }

    @ParameterizedTest
    @EnumSource
    void anEntityIsNeitherAppendedNorLoggedForAClientThatLeft(Stack stack) throws IOException {
        try (App app = App.start(
                stack,
                Failures.class,
                AbandonedResponseTest.Servlet.class,
                AbandonedResponseTest.Reactive.class,
                stack == Stack.NETTY
                        ? ApplicationErrorHandlersTest.ReactiveAdopter.class
                        : ApplicationErrorHandlersTest.ServletAdopter.class)) {
            try (Logs logs = new Logs()) {
                assertThat(app.raw("GET /committed/bug HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n"))
                        .contains("first")
                        .doesNotContain("{", "\r\n0\r\n");
                assertThat(logs.only()).contains("already committed");
            }
            try (Logs logs = new Logs()) {
                try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), app.port("server"))) {
                    socket.getOutputStream()
                            .write("GET /endless HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(StandardCharsets.UTF_8));
                    assertThat(socket.getInputStream().readNBytes(1_000)).hasSize(1_000);
                    socket.setSoLinger(true, 0);
                }
                await().during(Duration.ofMillis(300))
                        .untilAsserted(() -> assertThat(logs.lines())
                                .hasSizeBetween(stack == Stack.NETTY ? 0 : 1, 1)
                                .allMatch(line -> line.startsWith("DEBUG")));
            }
        }
    }
}
