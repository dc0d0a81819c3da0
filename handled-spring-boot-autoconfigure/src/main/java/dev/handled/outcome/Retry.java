package dev.handled.outcome;

import dev.handled.Explanation.Answer;
import dev.handled.property.RateLimit;
import dev.handled.property.RetryHint;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What some properties say about trying again: the first hint, and the first wait. */
record Retry(@Nullable RetryHint hint, @Nullable Duration after) {

    static final Retry SILENT = new Retry(null, null);

    static Retry in(List<Object> properties) {
        Retry said = SILENT;
        for (Object property : properties) {
            if (property instanceof RetryHint hint) {
                said = said.or(new Retry(hint, hint.retryAfter().orElse(null)));
            } else if (property instanceof RateLimit limit) {
                said = said.or(new Retry(null, limit.retryAfter().orElse(null)));
            }
        }
        return said;
    }

    static Retry inAnswers(List<Answer> answers) {
        Retry said = SILENT;
        for (Answer answer : answers) {
            said = said.or(in(SpringStatus.saidIn(answer)));
        }
        return said;
    }

    boolean invites() {
        return hint != null && hint.retryable();
    }

    /** Fills what this one leaves open. */
    Retry or(Retry other) {
        if (other.equals(SILENT) || equals(SILENT)) {
            return other.equals(SILENT) ? this : other;
        }
        return new Retry(hint != null ? hint : other.hint, after != null ? after : other.after);
    }

    Retry waitingAtLeast(@Nullable Duration other) {
        return other != null && (after == null || other.compareTo(after) > 0) ? new Retry(hint, other) : this;
    }
}
