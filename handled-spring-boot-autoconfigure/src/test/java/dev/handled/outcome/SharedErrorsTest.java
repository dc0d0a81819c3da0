package dev.handled.outcome;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.handled.Aggregate;
import dev.handled.HandleRegistry;
import dev.handled.HandledException;
import dev.handled.property.ErrorCode;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.Violation;
import dev.handled.testing.Logs;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Many members may share one large error, as the rows of a batch share its failure. Work is counted in bytes allocated. */
class SharedErrorsTest {

    private static final HandleRegistry REGISTRY = HandleRegistry.builder().build();

    private static Throwable invalid(String pointer, Throwable cause) {
        return HandledException.stackless(
                "row", cause, Problem.of(ErrorKind.INVALID_INPUT).with(Violation.pointer(pointer, "min", "too low")));
    }

    private static Throwable all(List<?> members) {
        return HandledException.stackless("all", null, new Aggregate(members));
    }

    private static Throwable invalidRows(int count) {
        return all(
                IntStream.range(0, count).mapToObj(i -> invalid("/" + i, null)).toList());
    }

    private static Throwable suppressing(int count) {
        Throwable bug = new IllegalStateException("the batch failed");
        Stream.generate(SharedErrorsTest::frameless).limit(count).forEach(bug::addSuppressed);
        return bug;
    }

    private static Throwable suppressingDifferent(int count) {
        Throwable bug = suppressing(count);
        int line = 0;
        for (Throwable each : bug.getSuppressed()) {
            each.setStackTrace(new StackTraceElement[] {new StackTraceElement("app.Row", "run", null, line++)});
        }
        return bug;
    }

    /** Unlike a stackless one, it can suppress others. */
    private static Throwable frameless() {
        Throwable bug = new IllegalStateException("frameless");
        bug.setStackTrace(new StackTraceElement[0]);
        return bug;
    }

    private static Throwable bare(Throwable cause) {
        return HandledException.stackless("bare", cause);
    }

    private static Arguments shape(String name, IntFunction<Throwable> shared, UnaryOperator<Throwable> member) {
        return Arguments.argumentSet(name, shared, member);
    }

    static Stream<Arguments> shapes() {
        return Stream.of(
                shape(
                        "wrappers that answer",
                        SharedErrorsTest::invalidRows,
                        shared -> HandledException.stackless("row", shared, new ErrorCode("bad_row"))),
                shape("aggregates", SharedErrorsTest::invalidRows, shared -> all(List.of(invalid("/a", null), shared))),
                shape("wrapped aggregates", SharedErrorsTest::invalidRows, shared -> bare(all(List.of(shared)))),
                shape(
                        "wrapped aggregates of its cause",
                        size -> HandledException.stackless(
                                "lists",
                                null,
                                Stream.generate(() -> bare(null)).limit(size).toArray()),
                        shared -> bare(HandledException.stackless(
                                "all", shared, new Aggregate(List.of(invalid("/a", null)))))),
                shape("wrappers of a bug", SharedErrorsTest::suppressing, SharedErrorsTest::bare),
                shape(
                        "wrappers of many different bugs",
                        SharedErrorsTest::suppressingDifferent,
                        SharedErrorsTest::bare));
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void fourTimesTheSizeIsAboutFourTimesTheWork(IntFunction<Throwable> shared, UnaryOperator<Throwable> member) {
        long small = work(1_000, shared, member);

        assertThat(work(4_000, shared, member)).isLessThan(8 * small);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void attemptsThatEachSuppressTheLastAreNotReadOnceForEach(boolean newestFirst) {
        long small = work(attempts(1_000, newestFirst));

        assertThat(work(attempts(4_000, newestFirst))).isLessThan(8 * small);
    }

    private static List<Throwable> attempts(int count, boolean newestFirst) {
        List<Throwable> attempts = new ArrayList<>(List.of(frameless()));
        while (attempts.size() < count) {
            Throwable next = frameless();
            next.addSuppressed(attempts.get(attempts.size() - 1));
            attempts.add(next);
        }
        if (newestFirst) {
            Collections.reverse(attempts);
        }
        return attempts;
    }

    private static long work(int size, IntFunction<Throwable> shared, UnaryOperator<Throwable> member) {
        Throwable large = shared.apply(size);
        return work(Stream.generate(() -> member.apply(large)).limit(size).toList());
    }

    /** A bug among the members has the log search all of them. */
    private static long work(List<Throwable> members) {
        Throwable rows = all(members);
        ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (Logs logs = new Logs()) {
            long before = thread.getCurrentThreadAllocatedBytes();
            new FailureReporter(Map.of(), counted -> {}, 1)
                    .report(Outcome.of(REGISTRY, List.of(rows, new ArithmeticException())), () -> "POST /rows");
            long bytes = thread.getCurrentThreadAllocatedBytes() - before;
            assertThat(logs.only()).contains("ArithmeticException");
            return bytes;
        }
    }

    @Test
    void violationsKeepTheirOrderAndComeOnce() {
        Throwable shared = all(List.of(invalid("/b", null), invalid("/c", null)));
        Throwable listing = HandledException.stackless("row", shared, Violation.pointer("/e", "min", "too low"));

        Outcome outcome = Outcome.of(
                REGISTRY,
                List.of(all(List.of(invalid("/a", null), shared)), invalid("/d", null), listing, invalid("/a", null)));

        assertThat(outcome.violations()).extracting(Violation::name).containsExactly("/a", "/b", "/c", "/d", "/e");
    }

    private static String logged(Object... members) {
        try (Logs logs = new Logs()) {
            new FailureReporter(Map.of(), counted -> {})
                    .report(Outcome.of(REGISTRY, List.of(members)), () -> "POST /rows");
            return logs.only();
        }
    }

    @Test
    void aMemberIsLoggedThoughAnEarlierOneHoldsItBeyondWhatATraceShows() {
        Throwable batch = suppressing(999);
        Throwable close = new ArithmeticException("could not close");
        batch.getSuppressed()[998].addSuppressed(close);
        Throwable deep = Stream.iterate(close, SharedErrorsTest::bare)
                .skip(1_200)
                .findFirst()
                .orElseThrow();

        assertThat(List.of(logged(batch, close), logged(deep, close)))
                .allSatisfy(entry -> assertThat(entry).containsPattern("could not close\\R\\t+at "));
    }

    @Test
    void equalWrappersOfOneBugAreLoggedOnce() {
        Throwable bug = new ArithmeticException("the bug");

        assertThat(logged(bare(bug), bare(bug), bare(bug)))
                .containsOnlyOnce("Caused by")
                .doesNotContain("Suppressed");
    }

    @Test
    void aggregatesThatEachHoldTheLastAreJudgedOnASmallStack() throws Exception {
        List<Throwable> members = Stream.iterate(invalid("/a", null), last -> all(List.of(invalid("/b", null), last)))
                .limit(990)
                .toList();
        FutureTask<Integer> status =
                new FutureTask<>(() -> Outcome.of(REGISTRY, members).status());

        new Thread(null, status, "small", 256 * 1024).start();

        assertThat(status.get()).isEqualTo(400);
    }
}
