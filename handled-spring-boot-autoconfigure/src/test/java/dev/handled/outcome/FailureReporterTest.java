package dev.handled.outcome;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.HandleRegistry;
import dev.handled.HandledException;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import dev.handled.testing.Logs;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.logging.LogLevel;
import reactor.core.publisher.Mono;

class FailureReporterTest {

    @AutoClose
    private final Logs logs = new Logs();

    private static Optional<String> report(Object error, Map<Integer, LogLevel> levels) {
        return new FailureReporter(levels, outcome -> {})
                .report(Outcome.of(HandleRegistry.builder().build(), error), () -> "GET /orders");
    }

    @Test
    void anInternalErrorIsLoggedWithItsIdAndStackTrace() {
        String id = report(HandledException.context("loading order 7", new IOException("disk")), Map.of())
                .orElseThrow();

        assertThat(logs.only())
                .startsWith("ERROR GET /orders failed with 500 internal errorId=" + id)
                .contains("loading order 7", "java.io.IOException: disk", "\tat ");
    }

    @Test
    void reactorsTracebackSpansLinesAndIsLoggedAsItIs() {
        report(catchThrowable(Mono.error(new IllegalStateException("bug")).checkpoint("orders")::block), Map.of());

        assertThat(logs.only())
                .contains("\njava.lang.IllegalStateException: bug", "checkpoint")
                .doesNotContain("\\n");
    }

    @Test
    void otherFailuresTakeOneLine() {
        report(Problem.of(ErrorKind.UNAVAILABLE).toException(new IOException("pool")), Map.of());
        Optional<String> id = report(RateLimit.unknownWait().withDebug("tenant 7"), Map.of());

        assertThat(id).isEmpty();
        assertThat(logs.lines())
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("WARN ").endsWith("<- java.io.IOException: pool"),
                        line -> assertThat(line)
                                .startsWith("DEBUG GET /orders failed with 429 rate_limited (tenant 7)"));
    }

    @Test
    void theErrorsOwnLevelBeatsThatOfItsStatus() {
        report(ErrorKind.NOT_FOUND, Map.of(404, LogLevel.WARN));
        report(Problem.of(ErrorKind.NOT_FOUND).with(LogLevel.INFO), Map.of(404, LogLevel.WARN));
        report(Problem.of(ErrorKind.INTERNAL).with(LogLevel.OFF), Map.of());

        assertThat(logs.lines()).extracting(line -> line.substring(0, 4)).containsExactly("WARN", "INFO");
    }

    @ParameterizedTest
    @EnumSource(names = {"INTERNAL", "UNAVAILABLE", "NOT_FOUND"})
    void noTextCanForgeALogLine(ErrorKind kind) {
        String forged = "x\r\nFORGED\u2028FORGED";
        report(
                Problem.of(kind)
                        .code(forged)
                        .message(forged)
                        .with(RateLimit.unknownWait().withDebug(forged))
                        .toException(new IOException(forged)),
                Map.of());

        assertThat(logs.only()).contains("x\\r\\nFORGED").doesNotContain("\nFORGED", "\u2028");
    }

    @Test
    void aFailingMessageAndAFailingMeterLoseNothing() {
        Exception broken = new IllegalStateException(new IOException("root")) {
            @Override
            public String getMessage() {
                throw new UnsupportedOperationException();
            }
        };
        FailureReporter reporter = new FailureReporter(Map.of(), outcome -> {
            throw new IllegalArgumentException("meter");
        });

        assertThat(reporter.report(Outcome.of(HandleRegistry.builder().build(), broken), () -> "call"))
                .isPresent();
        assertThat(logs.lines())
                .satisfiesExactly(
                        line -> assertThat(line).contains(broken.getClass().getName(), "IOException: root"),
                        line -> assertThat(line).contains("Could not report", "meter"));
    }

    private static Throwable withFrames(Supplier<StackTraceElement[]> frames) {
        return new IllegalStateException("odd") {
            @Override
            public StackTraceElement[] getStackTrace() {
                return frames.get();
            }
        };
    }

    static Stream<Named<Throwable>> unprintable() {
        return Stream.of(
                Named.of("null frames", withFrames(() -> null)),
                Named.of("a null frame", withFrames(() -> new StackTraceElement[1])),
                Named.of("failing frames", withFrames(() -> {
                    throw new NoClassDefFoundError("absent");
                })),
                Named.of("a message that does not link", new IllegalStateException() {
                    @Override
                    public String getMessage() {
                        throw new NoClassDefFoundError("absent");
                    }
                }));
    }

    @ParameterizedTest
    @MethodSource("unprintable")
    void anExceptionThatCannotBePrintedCostsNoEntryAndNoOtherTrace(Throwable odd) {
        HandleRegistry registry = HandleRegistry.builder().build();
        FailureReporter reporter = new FailureReporter(Map.of(), outcome -> {}, 1);

        reporter.report(Outcome.of(registry, odd), () -> "alone");
        reporter.report(Outcome.of(registry, List.of(new IOException("healthy"), odd)), () -> "member");

        assertThat(logs.lines())
                .satisfiesExactly(
                        line -> assertThat(line)
                                .startsWith("ERROR alone")
                                .contains(odd.getClass().getName()),
                        line -> assertThat(line)
                                .containsPattern("healthy\\R\\tat ")
                                .contains(odd.getClass().getName()));
    }

    @Test
    void aMeterThatDoesNotLinkCostsNoAnswer() {
        FailureReporter reporter = new FailureReporter(Map.of(), outcome -> {
            throw new NoClassDefFoundError("meter");
        });

        assertThat(reporter.report(Outcome.of(HandleRegistry.builder().build(), new IOException()), () -> "call"))
                .isPresent();
        assertThat(logs.lines()).last().asString().contains("Could not report", "meter");
    }

    @Test
    void theExplanationIsPrintedWithTheDecisionOnRequest() {
        try (Logs explained = new Logs("dev.handled.explain")) {
            report(new RuntimeException(Problem.of(ErrorKind.CONFLICT).toException()), Map.of());

            assertThat(explained.lines())
                    .last()
                    .asString()
                    .startsWith("DEBUG 409 conflict, decided by itself")
                    .contains("= itself: CONFLICT");
        }
    }
}
