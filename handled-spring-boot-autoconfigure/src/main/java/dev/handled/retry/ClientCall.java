package dev.handled.retry;

import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.util.StringUtils;

/** The attempts of one call that a client retries. It travels in the request's attributes. */
final class ClientCall {

    static final String ATTRIBUTE = ClientCall.class.getName();

    /** As much of a failed reply as the upstream rule reads. */
    static final int JUDGED_BYTES = 64 * 1024;

    /** A larger body is not sent again. */
    static final int LARGEST_BODY = 1024 * 1024;

    private static final Set<String> IDEMPOTENT = Set.of("GET", "HEAD", "PUT", "DELETE", "OPTIONS", "TRACE", "QUERY");

    private final ClientPolicy policy;
    private final Schedule schedule;
    private final @Nullable Schedule around;
    private final URI uri;
    private int retries;
    private boolean held;

    /** A retrier around the call has its attempts counted down by ours. */
    ClientCall(ClientPolicy policy, HttpMethod method, URI uri, HttpHeaders headers, @Nullable Schedule around) {
        this.policy = policy;
        this.schedule = policy.retrier.schedule(
                IDEMPOTENT.contains(method.name()) || StringUtils.hasText(headers.getFirst("Idempotency-Key")));
        this.around = around;
        this.uri = uri;
    }

    /** A client that has the policy twice retries once. */
    static boolean isRetried(ClientPolicy policy, Map<String, Object> attributes) {
        return policy.retries
                && !attributes.containsKey(ATTRIBUTE)
                && !"false".equals(String.valueOf(attributes.get(ClientPolicy.RETRY)));
    }

    /** Returns the time to wait before the next attempt, or null to give up. */
    @Nullable
    Duration delayAfter(Throwable failure) {
        Duration delay = schedule.delayAfter(failure);
        if (delay == null || (around != null && !around.allowsInside(retries + 1))) {
            return null;
        }
        retries++;
        policy.listener.accept("retried", hostOf(uri));
        return delay;
    }

    /** Being held back uses up the budget, but no attempt. */
    @Nullable
    Duration delayFor(Holds.Rest rest) {
        return schedule.delayFor(rest.left(), rest.whole());
    }

    boolean isFirstHeld() {
        boolean first = !held;
        held = true;
        return first;
    }

    void succeeded() {
        if (around != null) {
            around.allowsInside(0);
        }
    }

    int retries() {
        return retries;
    }

    /** A name with an underscore is no host to the JDK. */
    static String hostOf(URI uri) {
        return uri.getHost() != null
                ? uri.getHost()
                : String.valueOf(uri.getRawAuthority()).replaceFirst(".*@", "");
    }
}
