package dev.handled.outcome;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Aggregate;
import dev.handled.HandleRegistry;
import dev.handled.Handleable;
import dev.handled.HandledException;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RetryHint;
import dev.handled.property.Violation;
import dev.handled.testing.Logs;
import java.io.IOException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.logging.LogLevel;

/** Width does not count against the depth limit, and what a limit does cut is a server fault. */
class WideAggregatesTest {

    private static final HandleRegistry REGISTRY = HandleRegistry.builder().build();

    private static List<Object> invalidRows(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> HandledException.stackless(
                        "row",
                        HandledException.stackless(
                                "cell",
                                null,
                                Problem.of(ErrorKind.INVALID_INPUT)
                                        .with(Violation.pointer("/" + i, "min", "too low")))))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static String logged(Object error) {
        return logged(Outcome.of(REGISTRY, error));
    }

    private static String logged(Outcome outcome) {
        try (Logs logs = new Logs()) {
            new FailureReporter(Map.of(), counted -> {}).report(outcome, () -> "POST /rows");
            return logs.only();
        }
    }

    private static Throwable deep(Throwable root) {
        return Stream.iterate(root, cause -> HandledException.stackless("wrapper", cause))
                .skip(1_500)
                .findFirst()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(ints = {5_000, 100_000})
    void everyMemberIsJudged(int rows) {
        Outcome outcome = Outcome.of(REGISTRY, invalidRows(rows));

        assertThat(List.of(outcome.status(), outcome.omittedViolations())).containsExactly(400, rows - 100);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 1_000, 100_000})
    void aBugAfterInvalidRowsIsA500WithItsTrace(int rows) {
        List<Object> members = invalidRows(rows);
        members.add(new IllegalStateException("the bug", new IOException("its cause")));

        assertThat(List.of(
                        members,
                        HandledException.all(members),
                        new HandledException("own", null, new Aggregate(members))))
                .allSatisfy(error -> assertThat(logged(error))
                        .startsWith("ERROR POST /rows failed with 500")
                        .contains(
                                "IllegalStateException: the bug",
                                "\tat dev.handled.outcome.WideAggregatesTest",
                                "its cause")
                        .hasSizeLessThan(100_000));
    }

    @Test
    void anExceptionInsideAReturnedProblemIsLoggedToo() {
        assertThat(logged(Problem.of(ErrorKind.INTERNAL).with(new IOException("disk"))))
                .contains("disk", "\tat ");
    }

    @Test
    void rowsInsideABundleDoNotHideTheCause() {
        Handleable bundle = () -> List.of(new Aggregate(invalidRows(2)));

        assertThat(logged(new HandledException("rows", new IllegalStateException("the bug"), bundle)))
                .contains("failed with 500", "the bug");
    }

    @Test
    void aListedAggregateBeatsACollectionsOwnElements() {
        class Batch extends AbstractList<Object> implements Handleable {
            @Override
            public Object get(int index) {
                return invalidRows(1).get(index);
            }

            @Override
            public int size() {
                return 1;
            }

            @Override
            public List<?> properties() {
                return List.of(new Aggregate(List.of(new IllegalStateException("the bug"))));
            }
        }

        assertThat(logged(new Batch())).contains("failed with 500", "the bug");
    }

    private static List<Object> rowsAnd(int rows, Object... more) {
        List<Object> members = invalidRows(rows);
        members.addAll(List.of(more));
        return members;
    }

    @Test
    void everyBugHasItsTrace() {
        Exception first = new IllegalStateException("first bug");
        Exception second = new IllegalArgumentException("second bug");

        assertThat(List.of(
                        HandledException.all(rowsAnd(60, first, second)),
                        rowsAnd(30, "a value that nothing maps", first, second),
                        new HandledException("own", first, new Aggregate(List.of(second))),
                        new HandledException(
                                "import", HandledException.all(rowsAnd(2_000, first, second)), ErrorKind.INTERNAL),
                        (Handleable) () -> List.of(ErrorKind.INTERNAL, new Aggregate(List.of(first, second)))))
                .allSatisfy(error -> assertThat(logged(error))
                        .containsPattern("first bug\\R\\t+at ")
                        .containsPattern("second bug\\R\\t+at "));
    }

    @Test
    void aggregatesThatDifferInAnyBugAreDifferentFailures() {
        Exception shared = new IllegalStateException("shared");
        FailureReporter reporter = new FailureReporter(Map.of(), outcome -> {}, 1);
        try (Logs logs = new Logs()) {
            for (Exception own : List.of(new IOException(), new ArithmeticException(), new ArithmeticException())) {
                reporter.report(
                        Outcome.of(REGISTRY, HandledException.all(rowsAnd(60, shared, own))), () -> "POST /rows");
            }

            assertThat(logs.lines())
                    .extracting(line -> line.contains("sameAs="))
                    .containsExactly(false, false, true);
        }
    }

    @Test
    void sharedLinksCountTowardsTheDepth() {
        List<Object> members = new ArrayList<>();
        Throwable previous = null;
        for (int i = 0; i < 20_000; i++) {
            previous = HandledException.stackless("step", previous, RetryHint.yes());
            members.add(previous);
        }
        Outcome outcome = Outcome.of(REGISTRY, members);

        assertThat(outcome.status()).isEqualTo(500);
        assertThat(outcome.effect()).contains(Effect.UNKNOWN);
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void anEndlessCollectionIsLeft() {
        Object row = invalidRows(1).get(0);

        assertThat(Outcome.of(REGISTRY, Collections.nCopies(Integer.MAX_VALUE, row))
                        .status())
                .isEqualTo(500);
    }

    @Test
    void aBundleThatIsCutIsNoClean4xxEither() {
        List<Object> listed = new ArrayList<>(List.of(new Aggregate(invalidRows(1))));
        listed.addAll(Collections.nCopies(100_001, (Handleable) List::of));

        assertThat(Outcome.of(REGISTRY, (Handleable) () -> listed).status()).isEqualTo(500);
    }

    @Test
    void whatALimitCutsShortIsNoClean4xx() {
        Throwable conflict = Problem.of(ErrorKind.CONFLICT).toStacklessException();
        class Sprouting implements Handleable {
            @Override
            public List<?> properties() {
                return List.of(new Aggregate(List.of(conflict, new Sprouting(), new Sprouting())));
            }
        }

        assertThat(List.of(
                        List.of(conflict, deep(Problem.of(ErrorKind.NOT_FOUND).toException())),
                        HandledException.stackless(
                                "holder",
                                conflict,
                                deep(Problem.of(ErrorKind.INTERNAL).toException())),
                        new Sprouting()))
                .allSatisfy(error -> {
                    Outcome outcome = Outcome.of(REGISTRY, error);
                    assertThat(outcome.effect()).isPresent();
                    assertThat(logged(outcome))
                            .startsWith("ERROR POST /rows failed with 500")
                            .contains("too deep or too large");
                });
    }

    @Test
    void aWrapperThatDecidesNeedsNothingDeeper() {
        assertThat(Outcome.of(REGISTRY, Problem.of(ErrorKind.NOT_FOUND).toException(deep(new IOException())))
                        .status())
                .isEqualTo(404);
    }

    @Test
    void aBugBesideAMemberThatDecidesA503IsLoggedWithItsTrace() {
        Outcome outcome = Outcome.of(
                HandleRegistry.builder().build(),
                List.of(Problem.of(ErrorKind.UNAVAILABLE).toException(), new NullPointerException("the bug")));
        try (Logs logs = new Logs()) {
            new FailureReporter(Map.of(), counted -> {}).report(outcome, () -> "POST /rows");

            assertThat(logs.only())
                    .startsWith("ERROR POST /rows failed with 503")
                    .contains("Suppressed: java.lang.NullPointerException: the bug");
        }
    }

    static Stream<Arguments> theEntryIsThatOfA500JustWhereAMemberIsOne() {
        Problem down = Problem.of(ErrorKind.UNAVAILABLE);
        return Stream.of(
                Arguments.of(List.of(down.with(LogLevel.INFO), new NullPointerException()), "ERROR"),
                Arguments.of(List.of(down, Problem.of(ErrorKind.INTERNAL)), "ERROR"),
                Arguments.of(List.of(down.with(new IllegalStateException()), down), "WARN"));
    }

    @ParameterizedTest
    @MethodSource
    void theEntryIsThatOfA500JustWhereAMemberIsOne(List<Object> members, String level) {
        try (Logs logs = new Logs()) {
            new FailureReporter(Map.of(), counted -> {})
                    .report(Outcome.of(HandleRegistry.builder().build(), members), () -> "POST /rows");

            assertThat(logs.only()).startsWith(level + " POST /rows failed with 503");
        }
    }
}
