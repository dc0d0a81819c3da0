package dev.handled.handles.upstream;

import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.IdempotentCall;
import dev.handled.internal.exception.NetworkFailures;
import dev.handled.internal.exception.StackFrames;
import dev.handled.internal.model.FieldOriginHeaders;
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
 *
 * <h2>Rare cases</h2>
 *
 * <ul>
 *   <li>A 403 is a rate limit if it has a spent quota, a retry delay, or GitHub's or Google's wording for a limit.
 *   <li>{@code enforced_spend_limit_reached}, and RESOURCE_EXHAUSTED for a full disk or an oversized message, are a
 *       502 that is not retryable. ABORTED with a retry delay is a retryable 502.
 *   <li>The called service can set the retry hint with {@code X-Should-Retry}, {@code Stripe-Should-Retry} or the
 *       {@code retryable} field of a problem. A 502 that it calls retryable has no unknown effect.
 *   <li>{@code X-Should-Retry: false}, or a gRPC pushback that is negative or unreadable, stops automatic retries, and
 *       a 429 or 503 with it has no known effect. The failure is still retryable if the body or the gRPC details say
 *       so, or, from a plain HTTP client, if it is a 429 or has a {@code Retry-After}.
 *   <li>A request that cannot be serialized, and a local file that cannot be read or written, stay a 500.
 *   <li>A token endpoint's refusal, such as {@code invalid_client}, is a 502.
 *   <li>Jetty's client is recognised on its own only for a response that breaks the protocol. The OpenAI and Anthropic
 *       handles also cover errors inside a stream, and Spring AI's status is read from its message.
 *   <li>gRPC's UNAVAILABLE is a 503 only if it came with the server's trailers. Without them it is a lost connection,
 *       and the in-process transport sends none.
 * </ul>
 *
 * @since 0.3.0
 */
public final class UpstreamRule {

    private static final List<String> PERMANENT_LIMITS = List.of("insufficient_quota", "enforced_spend_limit_reached");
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

    /** Maps an error response. Header names match in any case, null means none, and only the first 64 KiB of the body are read. */
    public Problem forResponse(
            int status, @Nullable Map<String, ? extends Collection<String>> headers, byte @Nullable [] body) {
        return of(UpstreamResponse.http(
                status,
                UpstreamHeaders.of(headers != null ? headers.entrySet() : null),
                ByteBuffer.wrap(body != null ? body : new byte[0])));
    }

    /** Maps a call that got no readable response. The exception's causes tell whether the request was sent. */
    public Problem forNoResponse(Throwable failure) {
        return noReply(failure);
    }

    Clock clock() {
        return clock;
    }

    Problem of(UpstreamResponse response) {
        return of(response, WaitHeaders.of(response.headers(), clock));
    }

    Problem of(UpstreamResponse received, Optional<Duration> retryDelay) {
        Optional<UpstreamProblemReader.Unwrapped> envelope =
                problems != null && received.said().code().isEmpty()
                        ? problems.fromEnvelope(received.status(), received.text())
                        : Optional.empty();
        UpstreamResponse response =
                envelope.map(read -> received.withProblem(read.json())).orElse(received);
        Problem mapped = withSignals(classify(response, retryDelay), response, retryDelay);
        if (response.problem().isEmpty()) {
            return mapped;
        }
        ExtensionSelector selector = new ExtensionSelector(
                FieldOriginHeaders.parse(response.headers()::all),
                envelope.map(UpstreamProblemReader.Unwrapped::shadowed).orElse(List.of()));
        return withBody(mapped, response.status(), response.problem().get(), false, selector);
    }

    private static Problem withSignals(Problem mapped, UpstreamResponse response, Optional<Duration> retryDelay) {
        Problem problem = retryDelay.isPresent() ? mapped.with(RetrySignal.UPSTREAM_DELAY) : mapped;
        if (response.stopsRetries()) {
            problem = problem.with(RetrySignal.DO_NOT_RETRY);
        }
        List<String> byPolicy = response.headers()
                .all(RetrySignal.POLICY_HEADER.toLowerCase(Locale.ROOT))
                .toList();
        for (RetrySignal signal : List.of(RetrySignal.RETRIED, RetrySignal.NOT_SENT, RetrySignal.IDEMPOTENT)) {
            problem = byPolicy.contains(signal.name()) ? problem.with(signal) : problem;
        }
        return problem;
    }

    /** Adds the {@link UpstreamProblem}, where the body can be read. */
    Problem withBody(Problem mapped, int status, String body, boolean upperSnakeCase, ExtensionSelector selector) {
        return problems != null
                ? problems.read(status, body, upperSnakeCase, selector)
                        .map(mapped::with)
                        .orElse(mapped)
                : mapped;
    }

    private Problem classify(UpstreamResponse response, Optional<Duration> retryDelay) {
        int status = response.status();

        boolean limited = status == 429 || (status == 403 && isLimit(response, retryDelay));
        if (limited && PERMANENT_LIMITS.stream().anyMatch(response.text()::contains)) {
            return incurable().with(response.said());
        }
        RetryHint retryHint = retryDelay.map(RetryHint::after).orElse(RetryHint.yes());
        Problem problem;
        if (limited) {
            problem = rejection(limitedKind, response)
                    .with(retryDelay.map(RateLimit::after).orElse(RateLimit.unknownWait()));
        } else if (status == 503 || status == 529) {
            problem = rejection(ErrorKind.UNAVAILABLE, response).with(retryHint);
        } else if (status == 504) {
            problem = Problem.of(ErrorKind.TIMEOUT).with(Effect.UNKNOWN);
            problem = retryDelay.isPresent() ? problem.with(retryHint) : problem;
        } else if (status == 502 && !response.retryable().orElse(false)) {
            problem = cutOff(); // a gateway lost its own connection
            problem = retryDelay.isPresent() ? problem.with(new UpstreamRetryDelay(retryDelay.get())) : problem;
        } else {
            problem = Problem.of(ErrorKind.UPSTREAM_FAILED);
        }
        if (response.retryable().isPresent()) {
            problem = problem.with(response.retryable().get() ? retryHint : RetryHint.no());
        }
        return problem.with(response.said());
    }

    /**
     * A service that says not to retry may have written data before its own upstream call was rejected, so the effect
     * is left unset.
     */
    private static Problem rejection(ErrorKind kind, UpstreamResponse response) {
        return response.stopsRetries() ? Problem.of(kind) : Problem.of(kind).with(Effect.NONE);
    }

    private static boolean isLimit(UpstreamResponse forbidden, Optional<Duration> retryDelay) {
        return retryDelay.isPresent()
                || !SpentQuotas.resets(forbidden.headers()).isEmpty()
                || LIMITS_IN_A_403.stream().anyMatch(forbidden.text()::contains);
    }

    /** For a client whose exception has the request. */
    static Problem withMethod(Problem mapped, String method) {
        return IdempotentCall.isMethod(method) ? mapped.with(RetrySignal.IDEMPOTENT) : mapped;
    }

    /** For a limit that does not reset over time, such as an exhausted billing quota. */
    static Problem incurable() {
        return Problem.of(ErrorKind.UPSTREAM_FAILED).with(RetryHint.no());
    }

    /**
     * For a call that was interrupted and may have taken effect. It is not marked retryable, because clients would
     * repeat it.
     */
    static Problem cutOff() {
        return Problem.of(ErrorKind.UPSTREAM_FAILED).with(Effect.UNKNOWN);
    }

    /** For a call that got no response, or none that could be read. */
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
    private static boolean isLocalFile(Throwable cause) {
        return cause instanceof FileSystemException
                || (cause instanceof IOException && StackFrames.comeFromAFile(cause))
                || (cause instanceof FileNotFoundException
                        && !String.valueOf(cause.getMessage()).matches("(?s)https?://.*"));
    }
}
