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
 */
public final class ClientPolicy {

    /** Set this request attribute to {@code false}, and the call is neither retried nor delayed. */
    public static final String RETRY = ClientPolicy.class.getName() + ".retry";

    final Retrier retrier;
    final boolean retries;
    final @Nullable HoldBackStore holds;
    final HoldBackKey key;
    final RetryBudget budget;
    final BiConsumer<String, String> listener;

    private ClientPolicy(
            Retrier retrier,
            boolean retries,
            @Nullable HoldBackStore holds,
            HoldBackKey key,
            BiConsumer<String, String> listener,
            RetryBudget budget) {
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
        return new ClientPolicy(retrier, true, null, request -> null, (event, host) -> {}, new RetryBudget(100));
    }

    public ClientPolicy withoutRetries() {
        return new ClientPolicy(retrier, false, holds, key, listener, budget);
    }

    /** Holds back calls while a {@code Retry-After} for their key has not passed, but for no longer than this. */
    public ClientPolicy holdingBack(Duration longest) {
        Assert.isTrue(
                !longest.isNegative() && !longest.isZero(),
                () -> "The longest hold must be positive, but is " + longest);
        return new ClientPolicy(retrier, retries, new HoldBackStore(longest, System::nanoTime), key, listener, budget);
    }

    /**
     * Sets the retry budget of each origin, which is 100 tokens by default. A retry with no {@code Retry-After} costs one, and
     * ten successful calls earn one back. With -1 there is no limit.
     */
    public ClientPolicy withRetryTokens(int tokens) {
        Assert.isTrue(tokens >= -1, () -> "'tokens' must be at least 0, or -1 for no limit, but is " + tokens);
        return new ClientPolicy(retrier, retries, holds, key, listener, new RetryBudget(tokens));
    }

    public ClientPolicy keyedBy(HoldBackKey key) {
        Assert.notNull(key, "'key' must not be null");
        return new ClientPolicy(retrier, retries, holds, key, listener, budget);
    }

    /**
     * Connects the starter's metrics; applications do not need it. The listener gets {@code retried} or {@code held},
     * and the host. It must neither block nor throw.
     */
    public ClientPolicy reportingTo(BiConsumer<String, String> listener) {
        Assert.notNull(listener, "'listener' must not be null");
        return new ClientPolicy(retrier, retries, holds, key, listener, budget);
    }
}
