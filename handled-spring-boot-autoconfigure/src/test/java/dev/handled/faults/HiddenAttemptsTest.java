package dev.handled.faults;

import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.HandleRegistry;
import dev.handled.HandledException;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RetryHint;
import dev.handled.testing.App;
import dev.handled.testing.Stub;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.regex.Pattern;
import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.s3.S3Client;

/** The last thing that a client reports may be harmless, although the call has run. */
@Tag("slow")
class HiddenAttemptsTest {

    @AutoClose
    private static final App APP = App.start(null);

    private static final HandleRegistry REGISTRY = APP.bean(HandleRegistry.class);

    private static S3Client retryingS3(int port) {
        return Writer.aws(S3Client.builder(), "http://127.0.0.1:" + port)
                .forcePathStyle(true)
                .overrideConfiguration(settings -> settings.retryStrategy(retries -> retries.maxAttempts(2)))
                .build();
    }

    private static AbstractStringAssert<?> answer(int port) {
        try (S3Client s3 = retryingS3(port)) {
            return Answers.assertOf(
                    REGISTRY,
                    catchThrowable(() -> s3.createMultipartUpload(
                            upload -> upload.bucket("shop").key("a"))));
        }
    }

    @Test
    void awsTellsOfItsEarlierAttempts() throws IOException {
        try (Stub stub = new Stub()) {
            int port = URI.create(stub.url()).getPort();
            Pattern post = Pattern.compile("^POST ");
            stub.replies(503, "<Error><Code>SlowDown</Code></Error>");
            try (Line crashing = Line.crashingAfter(port, post);
                    Line cutOnce = new Line(port, Fault.RESET_AFTER_REQUEST, post, () -> true);
                    Line refusing = new Line(port, Fault.REFUSED, post, () -> true)) {
                answer(crashing.port()).isEqualTo("502, attempts 1 and 3");
                answer(cutOnce.port()).isEqualTo("502, attempts 1 and 3");
                answer(refusing.port()).isEqualTo("502 retryable, attempts 3 and 3");
                answer(port).startsWith("429 retryable");
            }
        }
    }

    @Test
    void aMemberThatMayHaveRunKeepsAnAggregateFromInvitingARepeat() {
        Problem cut = Problem.of(ErrorKind.UPSTREAM_FAILED).with(Effect.UNKNOWN);
        Problem refused =
                Problem.of(ErrorKind.UPSTREAM_FAILED).with(RetryHint.yes()).with(Effect.NONE);
        Problem busy = Problem.of(ErrorKind.UNAVAILABLE).with(Effect.NONE);

        for (Problem harmless : List.of(refused, busy)) {
            HandledException both = HandledException.all(List.of(harmless, cut));
            Answers.assertOf(REGISTRY, both).isEqualTo("502, attempts 1 and 3");
            Answers.assertOf(REGISTRY, Problem.of(ErrorKind.UPSTREAM_FAILED).toException(both))
                    .isEqualTo("502, attempts 1 and 3");
            Answers.assertOf(REGISTRY, HandledException.all(List.of(harmless, Problem.of(ErrorKind.TIMEOUT))))
                    .isEqualTo("504 retryable, attempts 1 and 3");
        }
        Answers.assertOf(REGISTRY, HandledException.all(List.of(busy, refused)))
                .isEqualTo("503 retryable, attempts 3 and 3");
    }
}
