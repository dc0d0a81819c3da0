package dev.handled.retry;

import java.net.URI;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Limits the retries to each origin, so that a service that stays down does not get a multiple of its usual load. A retry
 * costs one token, and ten successful calls earn one back.
 */
final class RetryBudget {

    private static final int SUCCESSES_PER_TOKEN = 10;
    private static final int MAX_ORIGINS = 10_000;

    private final int tokens;

    /** The successes that each origin needs to be back at its full budget. An origin with a full budget has no entry. */
    private final Map<String, Long> debts = new ConcurrentHashMap<>();

    /** With -1 there is no limit. */
    RetryBudget(int tokens) {
        this.tokens = tokens;
    }

    /** Takes a token, and returns false where none is left. */
    synchronized boolean trySpend(URI uri) {
        if (tokens < 0) {
            return true;
        }
        String origin = UriParts.originOf(uri);
        if (debts.getOrDefault(origin, 0L) > (tokens - 1L) * SUCCESSES_PER_TOKEN) {
            return false;
        }
        if (debts.size() >= MAX_ORIGINS) {
            debts.keySet().stream().findAny().ifPresent(debts::remove);
        }
        debts.merge(origin, (long) SUCCESSES_PER_TOKEN, Long::sum);
        return true;
    }

    void refill() {
        debts.clear();
    }

    void recordSuccess(URI uri) {
        if (!debts.isEmpty()) {
            debts.computeIfPresent(UriParts.originOf(uri), (origin, debt) -> debt > 1 ? debt - 1 : null);
        }
    }
}
