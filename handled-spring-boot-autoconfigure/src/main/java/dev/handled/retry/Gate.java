package dev.handled.retry;

import dev.handled.HandleRegistry;
import dev.handled.outcome.Outcome;
import dev.handled.property.Effect;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRequest;

/** The place that a request passes last, where it has all its credentials and may be held back. */
record Gate(ClientPolicy policy, Holds holds, HttpRequest request) {

    /** Returns null where the request may be sent. */
    Holds.@Nullable Rest rest() {
        return holds.restFor(this::key);
    }

    /** Returns how long a held request waits, or null where it fails at once. */
    @Nullable
    Duration delayFor(Holds.Rest rest) {
        ClientCall call = ClientCall.in(request.getAttributes());
        if (call == null || call.isFirstHeld()) {
            policy.listener.accept("held", ClientCall.hostOf(request.getURI()));
        }
        return call != null ? call.delayFor(rest) : null;
    }

    /** Starts a wait where the service has turned the request away and stated one. The headers tell, so no body is awaited. */
    void note(int status, Exception refusal) {
        HandleRegistry registry = policy.retrier.registry();
        Outcome outcome = Outcome.of(registry, refusal);
        if (outcome.effect().orElse(null) == Effect.NONE) {
            Schedule.statedWait(registry, outcome)
                    .ifPresent(wait -> holds.start(key(), status < 500 ? 429 : 503, wait));
        }
    }

    /** A held request fails as if the service had refused it again. */
    static HttpHeaders headersOf(Holds.Rest rest) {
        long millis = rest.left().plusNanos(999_999).toMillis();
        HttpHeaders headers = new HttpHeaders();
        headers.set(HttpHeaders.RETRY_AFTER, Long.toString((millis + 999) / 1_000));
        headers.set("Retry-After-Ms", Long.toString(millis));
        headers.setContentLength(0);
        return headers;
    }

    private String key() {
        String own = policy.key.of(request);
        if (own != null) {
            return own;
        }
        URI uri = request.getURI();
        int port = uri.getPort() >= 0 ? uri.getPort() : "https".equalsIgnoreCase(uri.getScheme()) ? 443 : 80;
        return (uri.getScheme() + "://" + ClientCall.hostOf(uri)).toLowerCase(Locale.ROOT) + ":" + port + " "
                + uri.getRawUserInfo() + " " + Credentials.of(request);
    }
}
