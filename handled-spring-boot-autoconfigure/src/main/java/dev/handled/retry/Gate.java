package dev.handled.retry;

import dev.handled.HandleRegistry;
import dev.handled.internal.RetrySignal;
import dev.handled.outcome.Outcome;
import dev.handled.property.Effect;
import java.net.URI;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRequest;

/** The place that a request passes last, where it has all its credentials and may be held back. */
record Gate(ClientPolicy policy, Holds holds, HttpRequest request) {

    /** Returns null where the request may be sent. */
    Holds.@Nullable Rest rest() {
        Holds.Rest forOrigin = holds.restFor(this::key);
        Holds.Rest forPath = holds.restFor(this::pathKey);
        return forOrigin == null || (forPath != null && forPath.left().compareTo(forOrigin.left()) > 0)
                ? forPath
                : forOrigin;
    }

    /** Returns how long a held request waits, or null where it fails at once. */
    @Nullable
    Duration delayFor(Holds.Rest rest) {
        ClientCall call = ClientCall.in(request.getAttributes());
        if (call == null || call.isFirstHeld()) {
            policy.listener.accept("held", Uris.hostOf(request.getURI()));
        }
        return call != null ? call.delayFor(rest) : null;
    }

    /** Starts a wait where the service has turned the request away and stated one. The headers tell, so no body is awaited. */
    void note(int status, HttpHeaders headers, Exception refusal) {
        HandleRegistry registry = policy.retrier.registry();
        Outcome outcome = Outcome.of(registry, refusal);
        // A refusal with X-Should-Retry: false states no effect, but its delay holds all the same.
        if (outcome.effect().map(Effect.NONE::equals).orElse(status == 429 || status == 503)) {
            boolean onePath = headers.containsHeader(RetrySignal.SCOPE_HEADER);
            Schedule.statedWait(registry, outcome)
                    .ifPresent(wait -> holds.start(onePath ? pathKey() : key(), status < 500 ? 429 : 503, wait));
        }
    }

    /** A held request fails as if the service had refused it again. */
    static HttpHeaders headersOf(Holds.Rest rest) {
        long millis = rest.left().plusNanos(999_999).toMillis();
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
        return Uris.originOf(uri) + " " + uri.getRawUserInfo() + " " + Credentials.of(request);
    }
}
