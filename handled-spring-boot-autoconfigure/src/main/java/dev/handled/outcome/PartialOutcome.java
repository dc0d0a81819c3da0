package dev.handled.outcome;

import dev.handled.Explanation.Link;
import dev.handled.property.ErrorKind;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of one error together with its causes.
 *
 * @param decision null where nothing supplied a status
 * @param exposed the properties of the deciding error and its wrappers
 * @param innerAdvice what the deciding error and its causes say about retries
 * @param siblingDelay the longest retry delay among the errors of an aggregate
 * @param isInputError whether a request failed to bind, so that exception messages may quote client input
 * @param member the error of an aggregate that decided, if any
 */
record PartialOutcome(
        @Nullable StatusDecision decision,
        ExposedProperties exposed,
        RetryAdvice innerAdvice,
        @Nullable Duration siblingDelay,
        boolean isInputError,
        @Nullable Link member) {

    static final PartialOutcome UNKNOWN =
            new PartialOutcome(null, ExposedProperties.of(List.of()), RetryAdvice.EMPTY, null, false, null);

    int status() {
        return decision != null ? decision.status() : ErrorKind.INTERNAL.httpStatus();
    }

    /** Returns the retry hint and delay that go with the status. */
    RetryAdvice retry() {
        int status = status();
        RetryAdvice advice = exposed.retry();
        if (status == 429 || status == 503) {
            boolean refused = advice.hint() != null && !advice.hint().retryable();
            return refused ? advice : advice.or(innerAdvice).withDelayAtLeast(siblingDelay);
        }
        return status == 502 || status == 504 ? advice.or(new RetryAdvice(innerAdvice.hint(), null)) : advice;
    }
}
