package dev.handled.outcome;

import dev.handled.Explanation.Answer;
import dev.handled.Explanation.Link;
import dev.handled.internal.exception.AlreadyRetried;
import dev.handled.internal.exception.IdempotentCall;
import dev.handled.internal.model.RetrySignal;
import dev.handled.internal.model.UpstreamRetryDelay;
import dev.handled.property.Effect;
import dev.handled.property.RetryHint;
import dev.handled.property.UpstreamError;
import dev.handled.property.UpstreamProblem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects what any exception in an error says about automatic retries, whichever of them decided the status. */
final class RetrySignals {

    private final Set<RetrySignal> signals = EnumSet.noneOf(RetrySignal.class);
    private final List<Duration> upstreamDelays = new ArrayList<>(0);
    private boolean declaredHarmless;
    private boolean declaredRetryable;
    private boolean declaredFinal;
    private boolean otherWorkInDoubt;
    private @Nullable Answer upstreamResponse;
    private @Nullable Duration unsentDelay;

    RetrySignals(Collection<Link> links) {
        links.forEach(this::read);
    }

    private void read(Link link) {
        if (link.error() instanceof Throwable error && AlreadyRetried.isOn(error)) {
            signals.add(RetrySignal.RETRIED);
        }
        if (link.error() instanceof Throwable error && IdempotentCall.isOn(error)) {
            signals.add(RetrySignal.IDEMPOTENT);
        }
        otherWorkInDoubt |= link.members().size() > 1;
        for (int a = 0; a < link.answers().size(); a++) {
            Answer answer = link.answers().get(a);
            for (int p = 0; p < answer.properties().size(); p++) {
                Object property = answer.properties().get(p);
                if (property instanceof UpstreamError) {
                    upstreamResponse = answer;
                }
                if (property instanceof RetrySignal signal) {
                    signals.add(signal);
                    Duration delay = signal == RetrySignal.UPSTREAM_DELAY
                            ? RetryAdvice.in(answer.properties()).after()
                            : null;
                    if (delay != null) {
                        upstreamDelays.add(delay);
                    }
                } else if (property instanceof UpstreamRetryDelay delay) {
                    unsentDelay = unsentDelay == null || delay.length().compareTo(unsentDelay) > 0
                            ? delay.length()
                            : unsentDelay;
                } else if (!answer.source().builtIn()) {
                    otherWorkInDoubt |= property == Effect.UNKNOWN;
                    declaredFinal |= RetryHint.no().equals(property);
                    declaredHarmless |= property == Effect.NONE;
                    declaredRetryable |= property instanceof RetryHint hint && hint.retryable();
                }
            }
        }
    }

    boolean has(RetrySignal signal) {
        return signals.contains(signal);
    }

    /** Returns what a called service said in an error response among the exceptions. */
    @Nullable
    UpstreamError upstreamError() {
        return fromUpstream(UpstreamError.class).orElse(null);
    }

    /** Returns the id under which that service has logged its failure. */
    Optional<String> upstreamErrorId() {
        return fromUpstream(UpstreamProblem.class)
                .map(problem -> problem.members().get("errorId"))
                .map(Object::toString);
    }

    private <T> Optional<T> fromUpstream(Class<T> type) {
        return upstreamResponse == null
                ? Optional.empty()
                : upstreamResponse.properties().stream()
                        .filter(type::isInstance)
                        .map(type::cast)
                        .findFirst();
    }

    boolean isUpstreamDelay(Duration delay) {
        return upstreamDelays.contains(delay);
    }

    /** Whether the application itself says that the request may be repeated, given the error's overall effect. */
    boolean applicationAllowsRetry(@Nullable Effect effect) {
        return declaredRetryable || (declaredHarmless && effect == Effect.NONE);
    }

    boolean applicationRefusesRetry() {
        return declaredFinal;
    }

    /** False for an aggregate, and where the application says that something may have been written. */
    boolean isOneIdempotentCall() {
        return has(RetrySignal.IDEMPOTENT) && !otherWorkInDoubt;
    }

    /** Returns the longest delay of a called service that is not passed on. */
    Optional<Duration> unsentDelay() {
        return Optional.ofNullable(unsentDelay);
    }
}
