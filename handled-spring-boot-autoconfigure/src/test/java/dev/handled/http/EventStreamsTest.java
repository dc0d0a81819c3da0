package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.docs.Manual;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class EventStreamsTest {

    private static final String SETTING = "handled.sse.error-event=problem";

    @AutoClose
    private static final Apps APPS = new Apps(Api.class, Emitters.class, SETTING);

    private static RuntimeException limited() {
        return Problem.of(ErrorKind.RATE_LIMITED)
                .with(RateLimit.after(Duration.ofSeconds(30)))
                .toException(new IOException("secret"));
    }

    public static class Unwritable {
        public String getName() {
            throw new IllegalStateException("secret");
        }
    }

    @RestController
    static class Api {
        @GetMapping(path = "/chat", produces = "text/event-stream")
        Flux<String> chat(@RequestParam(defaultValue = "1") int events) {
            return Flux.just("first")
                    .take(events)
                    .concatWith(Mono.delay(Duration.ofMillis(20)).then(Mono.error(limited())));
        }

        @GetMapping(path = "/unwritable", produces = "text/event-stream")
        Flux<Object> unwritable() {
            return Flux.<Object>just("first", new Unwritable()).delayElements(Duration.ofMillis(20));
        }

        @GetMapping(path = "/lines", produces = "application/x-ndjson")
        Flux<List<String>> lines() {
            return chat(1).map(List::of);
        }
    }

    @RestController
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class Emitters {
        @GetMapping("/emitter")
        SseEmitter emitter() throws IOException {
            SseEmitter emitter = new SseEmitter();
            emitter.send("first");
            emitter.completeWithError(new IllegalStateException("secret"));
            return emitter;
        }
    }

    @ParameterizedTest
    @EnumSource
    void aStartedStreamEndsWithTheProblemWhichIsLoggedOnce(Stack stack) {
        App app = APPS.on(stack);
        try (Logs logs = new Logs()) {
            assertThat(app.get("/chat").body()).isEqualTo(Manual.example("text", "event: problem") + "\n");
            assertThat(logs.only()).startsWith("DEBUG GET /chat failed with 429");
        }
        app.get("/chat?events=0").isProblem(429, "rate_limited");
        assertThatThrownBy(() -> app.get("/lines")).isInstanceOf(UncheckedIOException.class);
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void soDoesAnEmittersBugButNotAnEventThatIsHalfWritten(Stack stack) {
        App app = APPS.on(stack);
        try (Logs logs = new Logs()) {
            assertThat(app.get("/emitter").body())
                    .startsWith("data: first\n\nevent: problem\ndata: {")
                    .contains("errorId")
                    .doesNotContain("secret");
            assertThat(logs.only()).startsWith("ERROR GET /emitter failed with 500");
        }
        assertThatThrownBy(() -> app.get("/unwritable")).isInstanceOf(UncheckedIOException.class);
    }

    @Test
    void onWebFluxNoEventIsHalfWritten() {
        assertThat(APPS.on(Stack.NETTY).get("/unwritable").body())
                .startsWith("data: first\n\nevent: problem\ndata: {")
                .doesNotContain("secret");
    }

    static class Format {
        @Bean
        ProblemFormat format() {
            return (problem, outcome, exchange) -> outcome.code() + "\r\n\nevent: forged";
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void aFormatsLinesStayInsideTheEvent(Stack stack) {
        try (App app = App.start(stack, Api.class, Format.class, SETTING)) {
            assertThat(app.get("/chat").body())
                    .endsWith("event: problem\ndata: rate_limited\ndata: \ndata: event: forged\n\n");
        }
        assertThatThrownBy(() -> App.start(stack, "handled.sse.error-event=a b"))
                .hasStackTraceContaining("such as problem");
    }

    @RestController
    static class RefusingOnce {
        final AtomicInteger requests = new AtomicInteger();

        @GetMapping(path = "/chat", produces = "text/event-stream")
        Flux<ServerSentEvent<String>> chat() {
            return switch (requests.incrementAndGet()) {
                case 1 -> Flux.error(limited());
                case 2 ->
                    Flux.just(ServerSentEvent.builder("first").build())
                            .concatWith(Mono.delay(Duration.ofMillis(20))
                                    .then(Mono.error(Problem.of(ErrorKind.RATE_LIMITED)
                                            .with(RateLimit.after(Duration.ofSeconds(1)))
                                            .toException())));
                default ->
                    Flux.just(ServerSentEvent.builder("bye").event("done").build());
            };
        }
    }

    @Test
    @Tag("slow")
    void theManualsScriptReconnectsAfterARefusalAndAfterAProblem() throws Exception {
        try (App app = App.start(Stack.NETTY, RefusingOnce.class, SETTING)) {
            String script = Manual.example("js", "EventSource")
                    .replace("/chat", app.uri("/chat").toString());
            Process node = new ProcessBuilder("node", "--experimental-eventsource", "-e", script + "\nlisten();")
                    .redirectErrorStream(true)
                    .start();
            try {
                assertThat(node.waitFor(2, TimeUnit.MINUTES)).isTrue();
                assertThat(app.bean(RefusingOnce.class).requests)
                        .as(new String(node.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                        .hasValue(3);
            } finally {
                node.destroyForcibly();
            }
        }
    }
}
