package dev.handled.retry;

import dev.handled.internal.model.RetrySignal;
import dev.handled.outcome.Outcome;
import dev.handled.property.Effect;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRequest;

/** Decides whether a request is held back. It runs last, when the request has all its credentials. */
record HoldBackGuard(ClientPolicy policy, HttpRequest request) {

    /** Whether anything could hold this request back. */
    static boolean isNeeded(ClientPolicy policy, Map<String, Object> attributes) {
        return policy.holds != null || LoadBalancing.isBalanced(attributes);
    }

    /** Returns null where the request may be sent. */
    HoldBackStore.@Nullable Remaining remaining() {
        ClientCall call = ClientCall.in(request.getAttributes());
        HoldBackStore.Remaining remaining = call != null ? call.remainingForInstance(request.getURI()) : null;
        HoldBackStore holds = policy.holds;
        return holds == null
                ? remaining
                : longer(remaining, longer(holds.remainingFor(this::key), holds.remainingFor(this::pathKey)));
    }

    private static HoldBackStore.@Nullable Remaining longer(
            HoldBackStore.@Nullable Remaining one, HoldBackStore.@Nullable Remaining other) {
        return one == null || (other != null && other.left().compareTo(one.left()) > 0) ? other : one;
    }

    /** Returns how long a held request waits, or null where it fails at once. */
    @Nullable
    Duration delayFor(HoldBackStore.Remaining remaining) {
        if (remaining.status() == 503 && LoadBalancing.mayChooseAgain(request.getAttributes())) {
            return null;
        }
        ClientCall call = ClientCall.in(request.getAttributes());
        if (call == null || call.isFirstHeld()) {
            policy.listener.accept("held", UriParts.hostOf(request.getURI()));
        }
        return call != null ? call.delayFor(remaining) : null;
    }

    /** Starts a hold where the service has refused the request with a delay. The headers tell, so no body is awaited. */
    void note(int status, HttpHeaders headers, Exception refusal) {
        Outcome outcome = Outcome.of(policy.retrier.registry(), refusal);
        // A refusal with X-Should-Retry: false states no effect, but its delay holds all the same.
        boolean refused = outcome.effect().map(Effect.NONE::equals).orElse(status == 429 || status == 503);
        Duration delay = refused ? outcome.minimumRetryDelay().orElse(null) : null;
        if (delay == null) {
            return;
        }
        boolean onePath = headers.containsHeader(RetrySignal.SCOPE_HEADER);
        if (policy.holds != null) {
            policy.holds.start(onePath ? pathKey() : key(), status < 500 ? 429 : 503, delay);
        }
        // A rate limit, or the delay of a service further down, would be the same on every instance.
        ClientCall call = ClientCall.in(request.getAttributes());
        if (call != null && status >= 500 && !onePath && LoadBalancing.isBalanced(request.getAttributes())) {
            call.noteUnavailableInstance(request.getURI(), delay);
        }
    }

    /** A held request fails as if the service had refused it again. */
    static HttpHeaders headersOf(HoldBackStore.Remaining remaining) {
        long millis = remaining.left().plusNanos(999_999).toMillis();
        HttpHeaders headers = new HttpHeaders();
        headers.set(HttpHeaders.RETRY_AFTER, Long.toString((millis + 999) / 1_000));
        headers.set("Retry-After-Ms", Long.toString(millis));
        headers.set(RetrySignal.POLICY_HEADER, RetrySignal.NOT_SENT.name());
        headers.setContentLength(0);
        return headers;
    }

    /** The path that was called, not the header's value, since a proxy in between may rewrite paths. */
    private String pathKey() {
        return key() + "\n" + request.getURI().getRawPath();
    }

    private String key() {
        String own = policy.key.of(request);
        if (own != null) {
            return own;
        }
        URI uri = request.getURI();
        return UriParts.originOf(uri) + " " + uri.getRawUserInfo() + " " + RequestCredentials.of(request);
    }
}
