package dev.handled.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.HandleRegistry;
import dev.handled.outcome.FailureReporter;
import dev.handled.outcome.Outcome;
import dev.handled.retry.Retrier;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import org.assertj.core.api.SoftAssertions;

/** Makes a write through a faulty {@link Line} under both retriers, and has the server count its effects. */
final class FaultTable {

    /** A server that counts one write's effects. */
    interface Target extends AutoCloseable {

        int port();

        int effects();

        void write(int port, Duration timeout) throws Exception;

        /** Whether the exception that is thrown for a stall still tells of the timeout. */
        default boolean showsTimeouts() {
            return true;
        }

        @Override
        default void close() {}
    }

    private static final Duration PATIENT = Duration.ofSeconds(60);
    private static final Duration IMPATIENT = Duration.ofSeconds(1);

    private FaultTable() {}

    static void check(HandleRegistry registry, Pattern request, Callable<Target> targets) throws Exception {
        try (Target warm = targets.call()) {
            warm.write(warm.port(), PATIENT);
            assertThat(warm.effects()).isOne();
        }
        ExecutorService threads = Executors.newCachedThreadPool();
        List<Callable<Run>> rows = new ArrayList<>();
        for (Fault fault : Fault.values()) {
            rows.add(() -> run(registry, request, targets.call(), fault, false));
            rows.add(() -> run(registry, request, targets.call(), fault, true));
        }
        SoftAssertions softly = new SoftAssertions();
        for (Future<Run> row : threads.invokeAll(rows)) {
            row.get().check(softly);
        }
        threads.shutdown();
        softly.assertAll();
    }

    private static Run run(HandleRegistry registry, Pattern request, Target target, Fault fault, boolean idempotent)
            throws IOException {
        Retrier plain = Retrier.builder(registry)
                .budget(PATIENT)
                .backOff(Duration.ZERO, Duration.ZERO)
                .build();
        List<Outcome> failures = new ArrayList<>();
        try (target;
                Line line = new Line(target.port(), fault, request, () -> target.effects() > 0)) {
            Throwable last = catchThrowable(() -> (idempotent ? plain.idempotent() : plain).call(() -> {
                try {
                    target.write(line.port(), fault.stalls() && failures.isEmpty() ? IMPATIENT : PATIENT);
                    return true;
                } catch (Exception failure) {
                    failures.add(Outcome.of(registry, failure));
                    line.mend();
                    throw failure;
                }
            }));
            return new Run(fault, idempotent, failures, last == null, target.effects(), target.showsTimeouts());
        }
    }

    private record Run(
            Fault fault,
            boolean idempotent,
            List<Outcome> failures,
            boolean succeeded,
            int effects,
            boolean showsTimeouts) {

        void check(SoftAssertions softly) {
            String row = fault
                    + (idempotent ? " idempotent " : " plain ")
                    + failures.stream()
                            .limit(1)
                            .map(failure -> failure + " " + FailureReporter.causes(failure.error()))
                            .toList();
            if (idempotent || fault == Fault.REFUSED) {
                softly.assertThat(succeeded).as("%s recovers", row).isTrue();
            }
            if (!idempotent) {
                // On a busy machine an impatient call may give up before the server has got it.
                int least = fault == Fault.REFUSED || (fault.comesAfterTheWork() && !fault.stalls()) ? 1 : 0;
                softly.assertThat(effects).as("%s effects", row).isBetween(least, 1);
            }
            // A client that has all it needs may not miss the last bytes.
            if (!fault.name().endsWith("WITHIN_REPLY")) {
                softly.assertThat(failures).as("%s fails", row).isNotEmpty();
            }
            if (!failures.isEmpty() && fault != Fault.REFUSED) {
                Outcome first = failures.get(0);
                String answer = first.status() + (first.retryable() ? " retryable" : "");
                if (!fault.stalls()) {
                    softly.assertThat(answer).as(row).isEqualTo("502");
                } else if (!succeeded) {
                    softly.assertThat(answer).as(row).isIn("504 retryable", showsTimeouts ? "" : "502");
                }
            }
        }
    }
}
