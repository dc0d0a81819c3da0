package dev.handled.retry;

import java.time.Duration;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * How an HTTP client retries failed calls and respects {@code Retry-After}. With a {@code handled.clients} setting it
 * is a bean, and Boot's builders have it already. Add it to any other client with {@link RestClientPolicy} or {@link
 * WebClientPolicy}:
 *
 * <pre>{@code
 * ClientPolicy policy = ClientPolicy.of(retrier).holdingBack(Duration.ofMinutes(5));
 * RestClient client = RestClient.builder().apply(RestClientPolicy.of(policy)).build();
 * }</pre>
 *
 * <p>It is thread-safe, and each method returns a copy. Clients that share a policy share its delays and its retry
 * budget.
 *
 * <h2>Retries</h2>
 *
 * <ul>
 *   <li>The first 64 KiB of a failed response are read before it is handed on. A response that was retried or held
 *       back, or whose idempotent request may have arrived, gains the header {@code Handled-Client-Policy}. If a write with a key was cut off and its retries were
 *       only refused, the caller gets the failure that cut it off.
 *   <li>Interceptors and filters run for each attempt, on the original headers. Their own failure is not retried
 *       before the request has left, nor after a write that succeeded. A request that one of them abandons counts as
 *       cut off, and their own retry counts as an attempt.
 *   <li>A WebClient retry runs on another thread, so it has the headers and cookies of the first attempt. If a filter
 *       then fails or changes the URL, the caller gets the earlier failure. A body that a filter replaces or changes
 *       is not sent twice.
 *   <li>A {@link Retrier} or {@link ReactorRetry} around the call counts the client's retries among its attempts.
 *       {@code ReactorRetry} misses them around a RestClient, and misses the first round if {@code onStatus} creates
 *       an exception with no cause.
 *   <li>Apache HttpClient's own retries are turned off, unless the application builds that client or sets its retry
 *       strategy.
 *   <li>Inside a transaction, the policy never waits past the transaction's timeout.
 *   <li>A call counts as made for a request on a servlet request's thread, in a WebFlux request's Reactor context, and in
 *       a gRPC call's context. The last two need one of the {@code handled.clients} settings.
 *   <li>RestClient logs one warning for a request body over 1 MiB.
 * </ul>
 *
 * <h2>Holding back</h2>
 *
 * <p>Only the status and the headers of a response start a hold. A held call uses no attempt, and is released up to a
 * tenth of the delay late. One that fails instead has the earlier status and no body, and its log entry says that it
 * was not sent. The policy must stay the first interceptor or filter; otherwise it cannot see the credentials that
 * later ones add, and their users share one delay. See {@link HoldBackKey}.
 *
 * @since 0.2.0
 */
public final class ClientPolicy {

    /** Set this request attribute to {@code false}, and the call is neither retried nor delayed. */
    public static final String RETRY = ClientPolicy.class.getName() + ".retry";

    final Retrier retrier;
    final boolean retries;
    final @Nullable HoldBackStore holds;
    final HoldBackKey key;
    final RetryBudget budget;
    final Duration requestBudget;
    final WaitingThreads waiting;
    final BiConsumer<String, String> listener;

    private ClientPolicy(
            Retrier retrier,
            boolean retries,
            @Nullable HoldBackStore holds,
            HoldBackKey key,
            BiConsumer<String, String> listener,
            RetryBudget budget,
            Duration requestBudget,
            WaitingThreads waiting) {
        this.requestBudget = requestBudget;
        this.waiting = waiting;
        this.budget = budget;
        this.retrier = retrier;
        this.retries = retries;
        this.holds = holds;
        this.key = key;
        this.listener = listener;
    }

    /** Retries each call as this retrier would. A call is idempotent by its method, or with an {@code Idempotency-Key}. */
    public static ClientPolicy of(Retrier retrier) {
        Assert.notNull(retrier, "'retrier' must not be null");
        return new ClientPolicy(
                retrier,
                true,
                null,
                request -> null,
                (event, host) -> {},
                new RetryBudget(100),
                retrier.requestBudget(),
                new WaitingThreads(20));
    }

    public ClientPolicy withoutRetries() {
        return new ClientPolicy(retrier, false, holds, key, listener, budget, requestBudget, waiting);
    }

    /** Holds back calls while a {@code Retry-After} for their key has not passed, but for no longer than this. */
    public ClientPolicy holdingBack(Duration longest) {
        Assert.isTrue(
                !longest.isNegative() && !longest.isZero(),
                () -> "The longest hold must be positive, but is " + longest);
        return new ClientPolicy(
                retrier,
                retries,
                new HoldBackStore(longest, System::nanoTime),
                key,
                listener,
                budget,
                requestBudget,
                waiting);
    }

    /**
     * Sets the retry budget of each origin, which is 100 tokens by default. A retry with no {@code Retry-After} costs one, and
     * ten successful calls earn one back. With -1 there is no limit.
     */
    public ClientPolicy withRetryTokens(int tokens) {
        Assert.isTrue(tokens >= -1, () -> "'tokens' must be at least 0, or -1 for no limit, but is " + tokens);
        return new ClientPolicy(
                retrier, retries, holds, key, listener, new RetryBudget(tokens), requestBudget, waiting);
    }

    /**
     * Sets the time after a call's start beyond which no attempt starts, while an HTTP request or a gRPC call is being
     * served. It is 2 s by default, or the retrier's budget if that was set.
     */
    public ClientPolicy withRequestBudget(Duration requestBudget) {
        Assert.isTrue(
                !requestBudget.isNegative(), () -> "'requestBudget' must not be negative, but is " + requestBudget);
        return new ClientPolicy(retrier, retries, holds, key, listener, budget, requestBudget, waiting);
    }

    /** Sets how many request threads may wait for one origin at a time, which is 20 by default. */
    public ClientPolicy withMaxWaiting(int threads) {
        Assert.isTrue(threads >= 0, () -> "'threads' must not be negative, but is " + threads);
        return new ClientPolicy(
                retrier, retries, holds, key, listener, budget, requestBudget, new WaitingThreads(threads));
    }

    public ClientPolicy keyedBy(HoldBackKey key) {
        Assert.notNull(key, "'key' must not be null");
        return new ClientPolicy(retrier, retries, holds, key, listener, budget, requestBudget, waiting);
    }

    /**
     * Connects the starter's metrics; applications do not need it. The listener gets {@code retried} or {@code held},
     * and the host. It must neither block nor throw.
     */
    public ClientPolicy reportingTo(BiConsumer<String, String> listener) {
        Assert.notNull(listener, "'listener' must not be null");
        return new ClientPolicy(retrier, retries, holds, key, listener, budget, requestBudget, waiting);
    }
}
