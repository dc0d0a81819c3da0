package dev.handled.outcome;

import dev.handled.Explanation.Link;
import dev.handled.property.ErrorKind;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a link and everything inside it amount to.
 *
 * @param ruling null where nothing gave a status
 * @param visible the properties of the deciding link and its wrappers
 * @param deeper what was said about retries beyond the deciding link
 * @param siblingWait the longest wait among the members of an aggregate
 * @param aboutInput whether a request failed to bind, so that exception messages may quote what the client sent
 * @param member the member that decided, where an aggregate did
 */
record PartialOutcome(
        @Nullable StatusDecision ruling,
        ExposedProperties visible,
        RetryAdvice deeper,
        @Nullable Duration siblingWait,
        boolean aboutInput,
        @Nullable Link member) {

    static final PartialOutcome UNKNOWN =
            new PartialOutcome(null, ExposedProperties.of(List.of()), RetryAdvice.SILENT, null, false, null);

    int status() {
        return ruling != null ? ruling.status() : ErrorKind.INTERNAL.httpStatus();
    }

    /** Settles the hint and the wait that go with the status. */
    RetryAdvice retry() {
        int status = status();
        RetryAdvice said = visible.retry();
        if (status == 429 || status == 503) {
            boolean refused = said.hint() != null && !said.hint().retryable();
            return refused ? said : said.or(deeper).waitingAtLeast(siblingWait);
        }
        return status == 502 || status == 504 ? said.or(new RetryAdvice(deeper.hint(), null)) : said;
    }
}
