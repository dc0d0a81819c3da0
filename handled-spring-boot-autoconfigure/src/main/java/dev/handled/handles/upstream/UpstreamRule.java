package dev.handled.handles.upstream;

import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.NetworkFailures;
import dev.handled.internal.exception.StackFrames;
import dev.handled.internal.model.RetrySignal;
import dev.handled.internal.model.UpstreamRetryDelay;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import dev.handled.property.RetryHint;
import dev.handled.property.UpstreamProblem;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Maps the failure of a called service to this service's own response, in the same way for every client. The called
 * service's body, URL and quota are never passed on. A {@link dev.handled.HandlePack} for another HTTP client injects the bean:
 *
 * <pre>{@code
 * registry.addBuiltIn("acme-client", Problem.class, Handle.on(AcmeException.class, e -> e.hasResponse()
 *         ? rule.forResponse(e.status(), e.headers(), e.body())
 *         : rule.forNoResponse(e)));
 * }</pre>
 */
public final class UpstreamRule {

    private static final List<String> INCURABLE = List.of("insufficient_quota", "enforced_spend_limit_reached");
    /** GitHub and Google may say only in the body that a 403 is a limit. */
    private static final List<String> LIMITS_IN_A_403 =
            List.of("secondary rate limit", "\"rateLimitExceeded\"", "\"userRateLimitExceeded\"");

    private final ErrorKind limitedKind;
    private final Clock clock;
    private final @Nullable UpstreamProblemReader problems;

    private UpstreamRule(ErrorKind limitedKind, Clock clock, BeanFactory beans) {
        this.problems =
                ClassUtils.isPresent("tools.jackson.databind.json.JsonMapper", UpstreamRule.class.getClassLoader())
                        ? new UpstreamProblemReader(beans)
                        : null;
        this.limitedKind = limitedKind;
        this.clock = clock;
    }

    /**
     * Creates the rule for a registry that is built by hand.
     *
     * @param rateLimitedAs what a called service's rate limit becomes: {@code RATE_LIMITED} or {@code UNAVAILABLE}
     * @param beans supplies the JSON mapper with which a problem body is rebuilt, if it has one
     */
    public static UpstreamRule of(ErrorKind rateLimitedAs, Clock clock, BeanFactory beans) {
        return new UpstreamRule(rateLimitedAs, clock, beans);
    }

    /** Maps an error response. Header names match in any case, and only the first 64 KiB of the body are read. */
    public Problem forResponse(int status, Map<String, ? extends Collection<String>> headers, byte[] body) {
        return of(UpstreamResponse.http(status, UpstreamHeaders.of(headers.entrySet()), ByteBuffer.wrap(body)));
    }

    /** Maps a call that got no readable response. The exception's causes tell whether the request was sent. */
    public Problem forNoResponse(Throwable failure) {
        return noReply(failure);
    }

    Clock clock() {
        return clock;
    }

    Problem of(UpstreamResponse reply) {
        return of(reply, WaitHeaders.of(reply.headers(), clock));
    }

    Problem of(UpstreamResponse reply, Optional<Duration> wait) {
        Problem meaning = withSignals(meaning(reply, wait), reply, wait);
        return reply.problem().map(body -> withBody(meaning, body, false)).orElse(meaning);
    }

    private static Problem withSignals(Problem meaning, UpstreamResponse reply, Optional<Duration> wait) {
        Problem problem = wait.isPresent() ? meaning.with(RetrySignal.UPSTREAM_DELAY) : meaning;
        if (reply.stopsRetries()) {
            problem = problem.with(RetrySignal.DO_NOT_RETRY);
        }
        List<String> byPolicy = reply.headers()
                .all(RetrySignal.POLICY_HEADER.toLowerCase(Locale.ROOT))
                .toList();
        for (RetrySignal signal : List.of(RetrySignal.RETRIED, RetrySignal.NOT_SENT)) {
            problem = byPolicy.contains(signal.name()) ? problem.with(signal) : problem;
        }
        return problem;
    }

    /** Adds the {@link UpstreamProblem}, where the body can be read. */
    Problem withBody(Problem meaning, String body, boolean respelt) {
        return problems != null
                ? problems.read(body, respelt).map(meaning::with).orElse(meaning)
                : meaning;
    }

    private Problem meaning(UpstreamResponse reply, Optional<Duration> wait) {
        int status = reply.status();

        boolean limited = status == 429 || (status == 403 && isLimit(reply, wait));
        if (limited && INCURABLE.stream().anyMatch(reply.text()::contains)) {
            return incurable().with(reply.said());
        }
        RetryHint again = wait.map(RetryHint::after).orElse(RetryHint.yes());
        Problem problem;
        if (limited) {
            problem =
                    refusal(limitedKind, reply).with(wait.map(RateLimit::after).orElse(RateLimit.unknownWait()));
        } else if (status == 503 || status == 529) {
            problem = refusal(ErrorKind.UNAVAILABLE, reply).with(again);
        } else if (status == 504) {
            problem = Problem.of(ErrorKind.TIMEOUT).with(Effect.UNKNOWN);
            problem = wait.isPresent() ? problem.with(again) : problem;
        } else if (status == 502 && !reply.retryable().orElse(false)) {
            problem = cutOff(); // a gateway lost its own connection
            problem = wait.isPresent() ? problem.with(new UpstreamRetryDelay(wait.get())) : problem;
        } else {
            problem = Problem.of(ErrorKind.UPSTREAM_FAILED);
        }
        if (reply.retryable().isPresent()) {
            problem = problem.with(reply.retryable().get() ? again : RetryHint.no());
        }
        return problem.with(reply.said());
    }

    /** A service that says not to retry may have written something before it was itself refused. */
    private static Problem refusal(ErrorKind kind, UpstreamResponse reply) {
        return reply.stopsRetries() ? Problem.of(kind) : Problem.of(kind).with(Effect.NONE);
    }

    private static boolean isLimit(UpstreamResponse forbidden, Optional<Duration> wait) {
        return wait.isPresent()
                || !SpentQuotas.resets(forbidden.headers()).isEmpty()
                || LIMITS_IN_A_403.stream().anyMatch(forbidden.text()::contains);
    }

    /** A limit that waiting does not lift. */
    static Problem incurable() {
        return Problem.of(ErrorKind.UPSTREAM_FAILED).with(RetryHint.no());
    }

    /** Clients repeat what is marked retryable, so this is not. */
    static Problem cutOff() {
        return Problem.of(ErrorKind.UPSTREAM_FAILED).with(Effect.UNKNOWN);
    }

    /** For a call that brought no reply, or none that could be read. */
    static Problem noReply(Throwable error) {
        if (CauseChain.any(error, UpstreamRule::isLocalFile)) {
            return Problem.of(ErrorKind.INTERNAL);
        }
        if (NetworkFailures.queueIsFull(error)) {
            return Problem.of(ErrorKind.UNAVAILABLE).with(Effect.NONE);
        }
        boolean unsent = NetworkFailures.neverConnected(error);
        if (NetworkFailures.timedOut(error)) {
            return Problem.of(ErrorKind.TIMEOUT).with(unsent ? Effect.NONE : Effect.UNKNOWN);
        }
        return unsent
                ? Problem.of(ErrorKind.UPSTREAM_FAILED).with(RetryHint.yes()).with(Effect.NONE)
                : cutOff();
    }

    /** {@code HttpURLConnection} reports a 404 as a missing file too. */
    private static boolean isLocalFile(Throwable link) {
        return link instanceof FileSystemException
                || (link instanceof IOException && StackFrames.comeFromAFile(link))
                || (link instanceof FileNotFoundException
                        && !String.valueOf(link.getMessage()).matches("(?s)https?://.*"));
    }
}
