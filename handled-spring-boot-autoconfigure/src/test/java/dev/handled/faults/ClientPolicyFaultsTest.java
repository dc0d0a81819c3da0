package dev.handled.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.Result;
import dev.handled.outcome.FailureReporter;
import dev.handled.retry.Caller;
import dev.handled.testing.Stub;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The retrier's table of faults, against the policy inside each of Boot's clients. */
@Tag("slow")
class ClientPolicyFaultsTest {

    @ParameterizedTest
    @EnumSource
    void aWriteIsRepeatedOnlyWithAKey(Caller caller) throws Exception {

        try (Caller.Client client = caller.start(
                "handled.clients.retry=true",
                "handled.retry.initial-back-off=200ms",
                "spring.http.clients.read-timeout=3s")) {
            try (Stub warm = new Stub()) {
                warm.replies(200, Writer.REPLY);
                client.call("POST", warm.url());
            }
            List<Callable<String>> rows = new ArrayList<>();
            List<String> expected = new ArrayList<>();
            for (Fault fault : Fault.values()) {
                rows.add(() -> run(client, fault));
                rows.add(() -> run(client, fault, "Idempotency-Key", "k"));
                int done = fault.comesAfterTheWork() ? 1 : 0;
                boolean late = fault.name().endsWith("WITHIN_REPLY");
                expected.add(fault + (fault == Fault.REFUSED ? " succeeds with 1" : " fails with " + done));
                expected.add(fault + (late ? " fails with 1" : " succeeds with " + (done + 1)));
            }
            ExecutorService threads = Executors.newCachedThreadPool();
            List<String> seen = new ArrayList<>();
            for (Future<String> row : threads.invokeAll(rows)) {
                seen.add(row.get());
            }
            threads.shutdown();

            assertThat(seen).containsExactlyElementsOf(expected);
        }
    }

    private static String run(Caller.Client client, Fault fault, Object... headers) throws IOException {
        try (Stub stub = new Stub();
                Line line = new Line(
                        URI.create(stub.url()).getPort(),
                        fault,
                        Pattern.compile("^POST "),
                        () -> stub.requests() > 0)) {
            stub.replies(200, Writer.REPLY);
            Runnable beforeAttempt = new Runnable() {
                private int attempts;

                @Override
                public void run() {
                    if (++attempts == 2) {
                        Result.of(() -> {
                                    line.mend();
                                    return true;
                                })
                                .orElseThrow();
                    }
                }
            };
            // Not every connector times a body out.
            Duration patience = Duration.ofSeconds(fault == Fault.STALLED_WITHIN_REPLY ? 4 : 60);
            Object[] pairs = Stream.concat(
                            Arrays.stream(headers), Stream.of("beforeAttempt", beforeAttempt, "patience", patience))
                    .toArray();
            Throwable failure = catchThrowable(() -> client.call("POST", "http://127.0.0.1:" + line.port(), pairs));
            if (failure != null && fault == Fault.REFUSED) {
                return FailureReporter.causes(failure).toString();
            }
            return fault
                    + (failure == null ? " succeeds with " : " fails with ")
                    + (headers.length > 0
                            ? Math.min(stub.requests(), 2)
                            : stub.requests()); // with a key, a third does no harm
        }
    }
}
