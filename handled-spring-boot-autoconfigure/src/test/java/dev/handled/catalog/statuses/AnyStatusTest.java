package dev.handled.catalog.statuses;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.Handleable;
import dev.handled.catalog.AsProblem;
import dev.handled.catalog.ProblemType;
import dev.handled.outcome.Outcome;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RetryHint;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.ResponseStatus;

class AnyStatusTest {

    @AsProblem(status = 402, message = "Pay first", exposeMessage = true)
    @ResponseStatus(HttpStatus.PAYMENT_REQUIRED)
    static class Unpaid extends RuntimeException {
        Unpaid(String message) {
            super(message);
        }
    }

    @AsProblem(kind = ErrorKind.RULE_VIOLATED)
    @ResponseStatus(HttpStatus.PAYMENT_REQUIRED)
    static class TwoAnnotations extends RuntimeException {}

    @AsProblem(kind = ErrorKind.NOT_FOUND)
    static class OwnStatus extends RuntimeException implements Handleable {
        @Override
        public List<?> properties() {
            return List.of(ErrorKind.CONFLICT);
        }
    }

    @AsProblem(kind = ErrorKind.CONFLICT)
    record SameStatus() implements Handleable {
        @Override
        public List<?> properties() {
            return List.of(ErrorKind.CONFLICT, RetryHint.no());
        }
    }

    @AutoConfigurationPackage
    static class Scanned {}

    private static String seen(Handle<Problem> handle, Object error) {
        Outcome outcome =
                Outcome.of(HandleRegistry.builder().add(Problem.class, handle).build(), error);
        return outcome.status() + " " + outcome.code() + " " + outcome.message().orElse("-");
    }

    @Test
    void eachWayOfDeclaringTakesAnyErrorStatus() {
        Handle<Problem> locked =
                ProblemType.of(IOException.class, HttpStatus.LOCKED).exposeMessage();

        assertThat(Stream.of(
                                Problem.of(HttpStatus.GONE),
                                Problem.of(599),
                                new Unpaid("5 short"),
                                new Unpaid(null),
                                new IOException("In use"))
                        .map(error -> seen(locked, error)))
                .containsExactly(
                        "410 gone -",
                        "599 status_599 -",
                        "402 payment_required 5 short",
                        "402 payment_required Pay first",
                        "423 locked In use");
    }

    @Test
    void whatIsNoErrorStatusIsRefusedByName() {
        assertThatThrownBy(() -> Problem.of(HttpStatus.OK)).hasMessageContaining("400 to 599");
        assertThatThrownBy(() -> Problem.of("404")).hasMessageContaining("HttpStatusCode or an int");
        assertThatThrownBy(() -> ProblemType.of(IOException.class, 302)).hasMessageContainingAll("IOException", "302");
        assertThatThrownBy(() -> ProblemType.of(SameStatus.class, 409).exposeMessage())
                .hasMessageContaining("not an exception");
    }

    @Test
    void twoStatusesOnOneClassAreWarnedOfAtStartUp() {
        try (Logs logs = new Logs();
                App app = App.start(null, Scanned.class)) {
            assertThat(logs.lines())
                    .filteredOn(line -> line.contains("@AsProblem"))
                    .satisfiesExactly(
                            line -> assertThat(line).contains("WARN", "OwnStatus has the status 404", "names 409"),
                            line -> assertThat(line)
                                    .contains("WARN", "TwoAnnotations has the status 422", "@AsProblem(status = 402)"));
        }
    }

    /** An overload that named {@code HttpStatusCode} would fail here. */
    @Test
    void theOverloadsForKindsCompileWithoutSpringWeb(@TempDir Path directory) throws IOException {
        Path source = Files.writeString(directory.resolve("Use.java"), """
                import dev.handled.property.*;
                class Use {
                    Object[] both = {Problem.of(ErrorKind.CONFLICT), dev.handled.catalog.ProblemType.of(Use.class, ErrorKind.CONFLICT)};
                }""");

        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", "target/classes", source.toString()))
                .isZero();
    }
}
