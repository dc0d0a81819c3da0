package dev.handled.outcome;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.HandleRegistry;
import dev.handled.HandledException;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

class TracesTest {

    @Test
    void aTracedRefusalGetsAnIdToReferTo() {
        FailureReporter reporter =
                new FailureReporter(Map.of(409, org.springframework.boot.logging.LogLevel.ERROR), outcome -> {}, 1);
        Outcome conflict = Outcome.of(
                HandleRegistry.builder().build(), Problem.of(ErrorKind.CONFLICT).toException());
        try (Logs logs = new Logs()) {
            reporter.report(conflict, () -> "PUT /a");
            reporter.report(conflict, () -> "PUT /a");

            assertThat(String.join("\n", logs.lines())).containsPattern("(?s)errorId=(\\p{XDigit}{16}).*sameAs=\\1");
        }
    }

    private final AtomicLong nanos = new AtomicLong(Long.MAX_VALUE - 5);
    private final StackTraceRateLimiter traces = new StackTraceRateLimiter(2, nanos::get);

    private static Throwable missing(String message) {
        return catchThrowable(() -> Objects.requireNonNull(null, message));
    }

    private List<String> entries(Stream<Throwable> failures) {
        AtomicInteger ids = new AtomicInteger();
        return failures.map(failure -> traces.earlierEntry("internal", List.of(failure), "id" + ids.incrementAndGet()))
                .toList();
    }

    @Test
    void aRepeatRefersToTheLastTraceOfItsMinuteWhateverItsMessage() {
        Stream<Throwable> everyTwentySeconds = IntStream.range(0, 6)
                .peek(i -> nanos.addAndGet(TimeUnit.SECONDS.toNanos(20)))
                .mapToObj(i -> missing("order " + i));

        assertThat(entries(everyTwentySeconds)).containsExactly(null, null, "id2", null, null, "id5");
    }

    @Test
    void anotherCallerTypeOrCauseIsAnotherFailure() {
        Throwable bug = missing("one line");
        Throwable otherCaller = missing("another line");
        Stream<Throwable> wrapped =
                Stream.of(bug, bug, bug, otherCaller, new Error()).map(IllegalStateException::new);

        assertThat(entries(Stream.of(bug, bug, bug, otherCaller))).containsExactly(null, null, "id2", null);
        assertThat(entries(wrapped)).containsExactly(null, null, "id2", null, null);
    }

    @Test
    void whenEveryFailureDiffersTheOldestAreForgotten() {
        Throwable bug = missing("first");
        assertThat(entries(Stream.of(bug, bug, bug))).endsWith("id2");

        assertThat(IntStream.range(0, 5_000).mapToObj(i -> traces.earlierEntry("code" + i, List.of(bug), "other")))
                .containsOnlyNulls();
        assertThat(entries(Stream.of(bug))).containsOnlyNulls();
    }

    @RestController
    static class Api {
        @GetMapping("/bug/{id}")
        void bug(@PathVariable int id) {
            throw new IllegalStateException("order " + id);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void inAStormEachRepeatIsOneLineWithBothIds(Stack stack) {
        try (App app = App.start(stack, Api.class, "handled.traces-per-minute=1");
                Logs logs = new Logs()) {
            List<String> ids = IntStream.range(0, 40)
                    .mapToObj(i -> app.get("/bug/" + i).json().path("errorId").asString())
                    .toList();

            assertThat(logs.lines().get(0)).contains(ids.get(0), "\tat ");
            assertThat(logs.lines().subList(1, 40))
                    .containsExactlyElementsOf(IntStream.range(1, 40)
                            .mapToObj(i ->
                                    "ERROR GET /bug/%d failed with 500 internal errorId=%s sameAs=%s: java.lang.IllegalStateException: order %d"
                                            .formatted(i, ids.get(i), ids.get(0), i))
                            .toList());
        }
    }

    @Test
    void aLimitOfNoTracesStopsStartUp() {
        assertThatThrownBy(() -> App.start(null, "handled.traces-per-minute=0"))
                .rootCause()
                .hasMessageContaining("1 or more");
    }

    @Test
    void threadsThatMeetANewFailureAtOnceShareItsLimit() throws Exception {
        Throwable bug = missing("burst");
        CyclicBarrier together = new CyclicBarrier(4);
        AtomicInteger traced = new AtomicInteger();
        Callable<Void> caller = () -> {
            for (int failure = 0; failure < 900; failure++) {
                together.await();
                if (traces.earlierEntry("code" + failure, List.of(bug), "id") == null) {
                    traced.incrementAndGet();
                }
            }
            return null;
        };
        ExecutorService threads = Executors.newFixedThreadPool(4);

        threads.invokeAll(Collections.nCopies(4, caller));
        threads.shutdown();

        assertThat(traced).hasValue(2 * 900);
    }

    private static Throwable atDepth(int depth) {
        return depth == 0 ? new Error() : atDepth(depth - 1);
    }

    private static Throwable suppressing(int same, Throwable last) {
        Throwable all = HandledException.stackless("all", null);
        Throwable outer = new Exception(all);
        outer.setStackTrace(new StackTraceElement[0]);
        Stream.concat(
                        Stream.generate(() -> HandledException.stackless("row", null))
                                .limit(same),
                        Stream.ofNullable(last))
                .forEach(outer::addSuppressed);
        return outer;
    }

    @Test
    void neitherTheDepthOfARecursionNorTheNumberOfEqualFailuresMakesAnother() {
        assertThat(entries(IntStream.range(1, 4).mapToObj(TracesTest::atDepth))).endsWith("id2");
        assertThat(entries(IntStream.range(1, 4).mapToObj(same -> suppressing(same, null))))
                .endsWith("id2");
    }

    @Test
    void aNewFailureBehindManyEqualOnesIsAnotherAndIsShown() {
        Throwable hidden = suppressing(1_100, new NullPointerException("the bug"));

        assertThat(entries(Stream.of(suppressing(1_100, null), suppressing(1_100, null), hidden)))
                .containsOnlyNulls();
        assertThat(LogSafeThrowables.stackTrace(hidden)).hasStackTraceContaining("the bug");
    }

    @Test
    void soIsANewCauseBehindManyEqualWrappers() {
        Throwable all = new Exception();
        for (int row = 0; row < 1_200; row++) {
            all.addSuppressed(new Exception("row", row == 3 ? new NullPointerException("the bug") : new Error()));
        }

        assertThat(LogSafeThrowables.stackTrace(all)).hasStackTraceContaining("the bug");
    }
}
