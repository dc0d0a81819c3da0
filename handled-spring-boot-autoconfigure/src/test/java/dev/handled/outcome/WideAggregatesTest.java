package dev.handled.outcome;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Aggregate;
import dev.handled.HandleRegistry;
import dev.handled.Handleable;
import dev.handled.HandledException;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.Violation;
import dev.handled.testing.Logs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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
            new FailureReporter(Map.of(), outcome -> {}).report(outcome, () -> "POST /rows");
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
    void anAggregateInsideAProblemHasItsMembersVisited() {
        Object error = new HandledException("rows", null, (Handleable) () -> List.of(new Aggregate(invalidRows(2))));

        assertThat(Outcome.of(REGISTRY, error).violations()).hasSize(2);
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
}
