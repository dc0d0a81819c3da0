package dev.handled.outcome;

import dev.handled.Explanation.Answer;
import dev.handled.property.RateLimit;
import dev.handled.property.RetryHint;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a list of properties says about retries: the first hint and the first delay. */
record RetryAdvice(@Nullable RetryHint hint, @Nullable Duration after) {

    static final RetryAdvice EMPTY = new RetryAdvice(null, null);

    static RetryAdvice in(List<Object> properties) {
        RetryAdvice advice = EMPTY;
        for (int i = 0; i < properties.size(); i++) {
            Object property = properties.get(i);
            if (property instanceof RetryHint hint) {
                advice = advice.or(new RetryAdvice(hint, hint.retryAfter().orElse(null)));
            } else if (property instanceof RateLimit limit) {
                advice = advice.or(new RetryAdvice(null, limit.retryAfter().orElse(null)));
            }
        }
        return advice;
    }

    static RetryAdvice inAnswers(List<Answer> answers) {
        RetryAdvice advice = EMPTY;
        for (int i = 0; i < answers.size(); i++) {
            advice = advice.or(in(SpringWebProperties.propertiesOf(answers.get(i))));
        }
        return advice;
    }

    boolean isRetryable() {
        return hint != null && hint.retryable();
    }

    /** Takes the hint or the delay from the other advice where this one has none. */
    RetryAdvice or(RetryAdvice other) {
        if (other.equals(EMPTY) || equals(EMPTY)) {
            return other.equals(EMPTY) ? this : other;
        }
        return new RetryAdvice(hint != null ? hint : other.hint, after != null ? after : other.after);
    }

    RetryAdvice withDelayAtLeast(@Nullable Duration other) {
        return other != null && (after == null || other.compareTo(after) > 0) ? new RetryAdvice(hint, other) : this;
    }
}
