package dev.handled.outcome;

import dev.handled.Explanation.Answer;
import dev.handled.property.RateLimit;
import dev.handled.property.RetryHint;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What some properties say about trying again: the first hint, and the first wait. */
record RetryAdvice(@Nullable RetryHint hint, @Nullable Duration after) {

    static final RetryAdvice SILENT = new RetryAdvice(null, null);

    static RetryAdvice in(List<Object> properties) {
        RetryAdvice said = SILENT;
        for (Object property : properties) {
            if (property instanceof RetryHint hint) {
                said = said.or(new RetryAdvice(hint, hint.retryAfter().orElse(null)));
            } else if (property instanceof RateLimit limit) {
                said = said.or(new RetryAdvice(null, limit.retryAfter().orElse(null)));
            }
        }
        return said;
    }

    static RetryAdvice inAnswers(List<Answer> answers) {
        RetryAdvice said = SILENT;
        for (Answer answer : answers) {
            said = said.or(in(SpringWebProperties.saidIn(answer)));
        }
        return said;
    }

    boolean invites() {
        return hint != null && hint.retryable();
    }

    /** Fills what this one leaves open. */
    RetryAdvice or(RetryAdvice other) {
        if (other.equals(SILENT) || equals(SILENT)) {
            return other.equals(SILENT) ? this : other;
        }
        return new RetryAdvice(hint != null ? hint : other.hint, after != null ? after : other.after);
    }

    RetryAdvice waitingAtLeast(@Nullable Duration other) {
        return other != null && (after == null || other.compareTo(after) > 0) ? new RetryAdvice(hint, other) : this;
    }
}
