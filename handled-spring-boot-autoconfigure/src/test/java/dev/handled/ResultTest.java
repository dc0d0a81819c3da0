package dev.handled;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

class ResultTest {

    private final Result<Integer, String> two = Result.ok(2);
    private final Result<Integer, String> failed = Result.err("no");

    @Test
    void eachOperationTouchesOnlyItsOwnSide() {
        assertThat(two.map(n -> n + 1).mapErr(String::length)).isEqualTo(Result.ok(3));
        assertThat(failed.map(n -> n + 1).mapErr(String::length)).isEqualTo(Result.err(2));
        assertThat(two.flatMap(n -> failed)).isEqualTo(failed);
        assertThat(failed.flatMap(n -> two)).isEqualTo(failed);
        assertThat(failed.recover(String::length)).isEqualTo(two);
        assertThat(two.recover(error -> 9)).isEqualTo(two);
        assertThat(List.of(two.orElse(9), failed.orElse(9))).containsExactly(2, 9);
    }

    @Test
    void collectsAllValuesOrAllErrors() {
        assertThat(Result.all(List.of(two, two))).isEqualTo(Result.ok(List.of(2, 2)));
        assertThat(Result.all(List.of(failed, two, failed))).isEqualTo(Result.err(List.of("no", "no")));
        assertThat(Result.all(List.of(Result.ok(null))).orElseThrow()).containsOnlyNulls();
    }

    @Test
    void ofCatchesExceptionsKeepsTheInterruptAndLetsErrorsPass() {
        InterruptedException interrupted = new InterruptedException();

        assertThat(Result.of(() -> {
                    throw interrupted;
                }))
                .isEqualTo(Result.err(interrupted));
        assertThat(Thread.interrupted()).isTrue();
        assertThatThrownBy(() -> Result.of(() -> {
                    throw new LinkageError();
                }))
                .isInstanceOf(LinkageError.class);
    }

    @Test
    void whatOrElseThrowThrowsGivesTheSameAnswersAsTheError() {
        HandleRegistry registry = HandleRegistry.builder()
                .add(ErrorKind.class, Handle.on(IOException.class, e -> ErrorKind.CONFLICT))
                .build();
        RuntimeException unchecked = new IllegalStateException();

        assertThatThrownBy(() -> Result.err(unchecked).orElseThrow()).isSameAs(unchecked);
        for (Object error : List.of(
                new IOException(), ErrorKind.CONFLICT, Problem.of(ErrorKind.CONFLICT), List.of(new IOException()))) {
            assertThat(registry.handle(catchThrowable(() -> Result.err(error).orElseThrow()), ErrorKind.class))
                    .contains(ErrorKind.CONFLICT);
        }
    }

    @Test
    void foldAndTheTestsTellTheCasesApartAndAreNoJsonFields() throws IOException {
        List<Result<Integer, String>> both = List.of(Result.ok(7), Result.err("no"));

        assertThat(both)
                .map(result -> result.fold(value -> "value " + value, error -> "error " + error) + " " + result.isOk()
                        + " " + result.isErr())
                .containsExactly("value 7 true false", "error no false true");
        assertThat(List.of(
                        JsonMapper.shared().writeValueAsString(both),
                        new com.fasterxml.jackson.databind.ObjectMapper().writeValueAsString(both)))
                .containsOnly("[{\"value\":7},{\"error\":\"no\"}]");
    }
}
