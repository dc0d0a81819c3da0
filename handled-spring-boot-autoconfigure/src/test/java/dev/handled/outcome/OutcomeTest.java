package dev.handled.outcome;

import static dev.handled.property.ErrorKind.CONFLICT;
import static dev.handled.property.ErrorKind.INTERNAL;
import static dev.handled.property.ErrorKind.INVALID_INPUT;
import static dev.handled.property.ErrorKind.NOT_FOUND;
import static dev.handled.property.ErrorKind.RATE_LIMITED;
import static dev.handled.property.ErrorKind.TIMEOUT;
import static dev.handled.property.ErrorKind.UNAVAILABLE;
import static dev.handled.property.ErrorKind.UPSTREAM_FAILED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.HandledException;
import dev.handled.property.ErrorCode;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.PublicMessage;
import dev.handled.property.RateLimit;
import dev.handled.property.RetryHint;
import dev.handled.property.Violation;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;

class OutcomeTest {

    private static final HandleRegistry REGISTRY = HandleRegistry.builder()
            .add(ErrorKind.class, Handle.on(EOFException.class, error -> CONFLICT))
            .add(ErrorCode.class, Handle.on(ConnectException.class, error -> new ErrorCode("ours")))
            .addBuiltIn(
                    "library",
                    Problem.class,
                    Handle.on(
                            IOException.class,
                            error -> Problem.of(UNAVAILABLE)
                                    .code("theirs")
                                    .message("library text")
                                    .with(RetryHint.after(Duration.ofSeconds(9)))))
            .build();

    private static HandledException link(Throwable cause, Object... properties) {
        return HandledException.stackless("secret", cause, properties);
    }

    private static HandledException all(Object... members) {
        return HandledException.all(List.of(members));
    }

    private static RateLimit limit(int seconds) {
        return RateLimit.after(Duration.ofSeconds(seconds));
    }

    static Stream<Arguments> rules() {
        Throwable missing = link(null, Problem.of(NOT_FOUND).code("gone").message("No order"));
        return Stream.of(
                argumentSet("no answer is internal", new IllegalArgumentException("x"), "500 internal"),
                argumentSet(
                        "a message needs no status",
                        new RuntimeException(link(null, new PublicMessage("Sorry"))),
                        "500 internal 'Sorry'"),
                argumentSet(
                        "an exact status beats a kind",
                        link(null, limit(1), NOT_FOUND, HttpStatus.GONE),
                        "410 gone wait=1"),
                argumentSet(
                        "a kind beats a limit", link(null, limit(1), UNAVAILABLE), "503 unavailable retryable wait=1"),
                argumentSet("a status outside the enum", HttpStatusCode.valueOf(499), "499 status_499"),
                argumentSet(
                        "the outermost link decides",
                        link(link(null, HttpStatus.GONE), limit(2)),
                        "429 rate_limited retryable wait=2"),
                argumentSet("a wrapper gives texts", link(missing, new ErrorCode("outer")), "404 outer 'No order'"),
                argumentSet(
                        "internal is a barrier",
                        link(link(missing, limit(5), RetryHint.yes()), INTERNAL),
                        "500 internal"),
                argumentSet("a held exception is deeper", link(null, missing, INTERNAL), "500 internal"),
                argumentSet(
                        "a built-in that decides keeps its text",
                        new ConnectException(),
                        "503 ours 'library text' retryable wait=9"),
                argumentSet("an overruled built-in loses it", new EOFException(), "409 conflict"),
                argumentSet(
                        "a deeper wait goes with 503",
                        link(link(null, limit(7)), UNAVAILABLE),
                        "503 unavailable retryable wait=7"),
                argumentSet(
                        "and fills an unknown one",
                        link(link(null, limit(7)), RateLimit.unknownWait()),
                        "429 rate_limited retryable wait=7"),
                argumentSet("but not with 504", link(link(null, limit(7)), TIMEOUT), "504 timeout retryable"),
                argumentSet(
                        "nor against a refusal",
                        link(link(null, limit(7)), UNAVAILABLE, RetryHint.no()),
                        "503 unavailable"),
                argumentSet("an unknown wait stays unknown", RateLimit.unknownWait(), "429 rate_limited retryable"),
                argumentSet("a hint decides", Problem.of(CONFLICT).with(RetryHint.yes()), "409 conflict retryable"),
                argumentSet(
                        "a deeper hint counts for a gateway",
                        link(link(null, RetryHint.yes()), UPSTREAM_FAILED),
                        "502 upstream_failed retryable"),
                argumentSet(
                        "a huge wait is clamped",
                        RateLimit.after(Duration.ofSeconds(Long.MAX_VALUE)),
                        "429 rate_limited retryable wait=2147483647"),
                argumentSet("the first member decides", all(missing, CONFLICT), "404 gone 'No order'"),
                argumentSet(
                        "unless a later one is a server fault",
                        all(missing, TIMEOUT, INTERNAL),
                        "504 timeout retryable"),
                argumentSet("as an unknown one is", all(missing, new IllegalStateException()), "500 internal"),
                argumentSet(
                        "the longest wait is sent",
                        all(limit(3), limit(8), limit(5)),
                        "429 rate_limited retryable wait=8"),
                argumentSet(
                        "also under a wrapper",
                        link(all(limit(3), limit(8)), RATE_LIMITED),
                        "429 rate_limited retryable wait=8"),
                argumentSet("but not with a 404", all(missing, limit(8)), "404 gone 'No order'"),
                argumentSet(
                        "members may share a cause",
                        all(new RuntimeException(missing), new RuntimeException(missing)),
                        "404 gone 'No order'"),
                argumentSet(
                        "a member cut by the limit is no fault",
                        link(HandledException.all(IntStream.range(0, 600)
                                .mapToObj(i -> link(link(link(null, CONFLICT))))
                                .toList())),
                        "409 conflict"));
    }

    @ParameterizedTest
    @MethodSource
    void rules(Object error, String expected) {
        Outcome outcome = Outcome.of(REGISTRY, error);

        assertThat(outcome.status() + " " + outcome.code()
                        + outcome.message().map(text -> " '" + text + "'").orElse("")
                        + (outcome.retryable() ? " retryable" : "")
                        + outcome.retryAfter()
                                .map(wait -> " wait=" + wait.toSeconds())
                                .orElse(""))
                .isEqualTo(expected);
    }

    @Test
    void violationsAreMergedForAClientFaultOnly() {
        Violation a = Violation.pointer("/a", "min", "too low");
        Violation b = Violation.parameter("b", "max", "too high");
        Problem invalid = Problem.of(INVALID_INPUT);

        assertThat(Outcome.of(REGISTRY, all(invalid.with(a), invalid.with(b))).violations())
                .containsExactly(a, b);
        assertThat(Outcome.of(REGISTRY, all(invalid.with(a), INTERNAL)).violations())
                .isEmpty();
        assertThat(Outcome.of(REGISTRY, link(invalid.with(a).toException(), CONFLICT))
                        .violations())
                .isEmpty();
    }

    @Test
    void messagesAndViolationsAreCut() {
        List<Violation> many = IntStream.range(0, 130)
                .mapToObj(i -> Violation.pointer("/" + i, "c", "d"))
                .toList();
        Outcome outcome = Outcome.of(
                REGISTRY,
                Problem.of(INVALID_INPUT).message("x".repeat(1_999) + "😀😀").violations(many));

        assertThat(outcome.message()).contains("x".repeat(1_999));
        assertThat(outcome.violations()).isEqualTo(many.subList(0, 100));
        assertThat(outcome.omittedViolations()).isEqualTo(30);
    }
}
