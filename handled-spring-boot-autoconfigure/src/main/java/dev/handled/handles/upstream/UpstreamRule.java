package dev.handled.handles.upstream;

import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import dev.handled.property.RetryHint;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What the failure of a called service means to our own caller. Nothing of its body, URL or quota is passed on. */
final class UpstreamRule {

    private static final List<String> INCURABLE = List.of("insufficient_quota", "enforced_spend_limit_reached");
    private static final int DEEPEST = 20;

    private final ErrorKind limitedKind;
    private final Clock clock;

    UpstreamRule(ErrorKind limitedKind, Clock clock) {
        this.limitedKind = limitedKind;
        this.clock = clock;
    }

    Clock clock() {
        return clock;
    }

    Problem of(Reply reply) {
        return of(reply, WaitHeaders.of(reply.headers(), clock));
    }

    Problem of(Reply reply, Optional<Duration> wait) {
        int status = reply.status();
        boolean limited = status == 429
                || (status == 403
                        && (wait.isPresent()
                                || !SpentQuotas.resets(reply.headers()).isEmpty()));
        if (limited && INCURABLE.stream().anyMatch(reply.text()::contains)) {
            return incurable().with(reply.said());
        }
        Problem problem;
        if (limited) {
            problem = Problem.of(limitedKind).with(wait.map(RateLimit::after).orElse(RateLimit.unknownWait()));
        } else if (status == 503 || status == 529) {
            problem = Problem.of(ErrorKind.UNAVAILABLE)
                    .with(wait.map(RetryHint::after).orElse(RetryHint.yes()));
        } else {
            problem = Problem.of(status == 504 ? ErrorKind.TIMEOUT : ErrorKind.UPSTREAM_FAILED);
        }
        String shouldRetry = Stream.concat(
                        reply.headers().all("x-should-retry"), reply.headers().all("stripe-should-retry"))
                .findFirst()
                .orElse("");
        if (shouldRetry.equalsIgnoreCase("true")) {
            problem = problem.with(wait.map(RetryHint::after).orElse(RetryHint.yes()));
        } else if (shouldRetry.equalsIgnoreCase("false")) {
            problem = problem.with(RetryHint.no());
        }
        return problem.with(reply.said());
    }

    /** A limit that waiting does not lift. */
    static Problem incurable() {
        return Problem.of(ErrorKind.UPSTREAM_FAILED).with(RetryHint.no());
    }

    /** For a call that brought no reply, or none that could be read. */
    static Problem noReply(Throwable error) {
        if (holds(error, UpstreamRule::isTimeout)) {
            return Problem.of(ErrorKind.TIMEOUT);
        }
        // Only a refused connection is sure to have had no effect.
        Problem failed = Problem.of(ErrorKind.UPSTREAM_FAILED);
        return holds(error, ConnectException.class::isInstance) ? failed.with(RetryHint.yes()) : failed;
    }

    static boolean holds(Throwable error, Predicate<Throwable> test) {
        return Stream.iterate(error, Objects::nonNull, Throwable::getCause)
                .limit(DEEPEST)
                .anyMatch(test);
    }

    /** The JDK, Netty, Apache and AWS each have their own types; OkHttp has only a message. */
    static boolean isTimeout(Throwable link) {
        return link.getClass().getSimpleName().endsWith("TimeoutException")
                || (link instanceof InterruptedIOException && "timeout".equals(link.getMessage()));
    }
}
