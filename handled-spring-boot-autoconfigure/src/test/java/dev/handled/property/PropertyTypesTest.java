package dev.handled.property;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class PropertyTypesTest {

    @Test
    void aProblemIsImmutableAndItsLaterPartsReplaceEarlierOnes() {
        Problem base = Problem.of(ErrorKind.CONFLICT).code("first").extension("a", 1);

        assertThat(base.code("second")
                        .extension("a", 2)
                        .message(null)
                        .with(ErrorKind.NOT_FOUND)
                        .with(5)
                        .with(6)
                        .properties())
                .isEqualTo(List.of(ErrorKind.NOT_FOUND, new ErrorCode("second"), new Extension("a", 2), 5, 6));
        assertThat(base).isEqualTo(Problem.of(ErrorKind.CONFLICT).code("first").extension("a", 1));
    }

    @Test
    void limitsAndHintsAreEqualByValueAndAWaitThatHasPassedIsZero() {
        RateLimit limit =
                RateLimit.after(Duration.ofSeconds(-3)).withDebug("tenant").withQuota(5, -1);

        assertThat(limit)
                .isEqualTo(RateLimit.after(Duration.ZERO).withQuota(5, 0).withDebug("tenant"))
                .hasSameHashCodeAs(
                        RateLimit.after(Duration.ZERO).withQuota(5, 0).withDebug("tenant"))
                .isNotEqualTo(limit.withDebug("other"));
        assertThat(RateLimit.unknownWait().retryAfter()).isEmpty();
        assertThat(RetryHint.after(Duration.ofSeconds(-1)))
                .isEqualTo(RetryHint.after(Duration.ZERO))
                .isNotEqualTo(RetryHint.yes());
    }

    @Test
    void badValuesAreRefusedByName() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new ErrorCode(" "))
                .withMessageContaining("error code");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Violation.pointer("name", "c", "d"))
                .withMessageContaining("starts with '/'");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RateLimit.after(null))
                .withMessageContaining("'wait'");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RateLimit.unknownWait().withQuota(1, 0, Duration.ZERO))
                .withMessageContaining("'window'");
    }
}
