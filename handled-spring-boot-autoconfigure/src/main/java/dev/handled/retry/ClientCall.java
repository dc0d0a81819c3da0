package dev.handled.retry;

import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.IdempotentCall;
import dev.handled.internal.model.FailedRequest;
import dev.handled.outcome.Outcome;
import dev.handled.property.Effect;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.util.StringUtils;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** The attempts of one call that a client retries. It travels in the request's attributes. */
final class ClientCall {

    static final String ATTRIBUTE = ClientCall.class.getName();

    /** How much of a failed response's body the upstream rule reads. */
    static final int PEEKED_BYTES = 64 * 1024;

    /** A larger body is not sent again. */
    static final int MAX_BODY_BYTES = 1024 * 1024;

    /** The result is a status, an exception, or nothing yet. */
    private record Sending(HttpMethod method, AtomicReference<@Nullable Object> result) {

        /** Whether the request only read, or was refused or redirected before it was processed. */
        boolean didNothing() {
            return IdempotentCall.isRead(method.name())
                    || (result.get() instanceof Integer status
                            && (status / 100 == 4 || status == 503 || status == 307 || status == 308));
        }

        /** Leaves out a 401 or a redirect, after which an interceptor sends a different request and not a retry. */
        boolean failedAs(HttpMethod asked) {
            return method.equals(asked) && !(result.get() instanceof Integer status && status < 500 && status != 429);
        }

        boolean succeededAs(HttpMethod asked) {
            return method.equals(asked) && result.get() instanceof Integer status && status > 0 && status < 400;
        }

        @SuppressWarnings("ReferenceEquality")
        boolean endedWith(Throwable failure, int status) {
            Object end = result.get();
            return Objects.equals(end, status) || CauseChain.any(failure, cause -> cause == end);
        }
    }

    private final ClientPolicy policy;
    private final RetrySchedule schedule;
    private final @Nullable RetrySchedule enclosing;
    private final DelayLimit limit;
    private final URI uri;
    private final HttpMethod method;
    private final boolean idempotent;
    private final boolean onlyByKey;

    /** Each time that the running attempt reached the network. */
    private final List<Sending> sent = new CopyOnWriteArrayList<>();

    /** The load-balanced instances that refused this call with a delay, by origin. */
    private final Map<String, HoldBackStore.Hold> unavailableInstances = new ConcurrentHashMap<>(0);

    private final @Nullable AtomicBoolean gaveUp = flagOfTheIncomingRequest();

    private boolean ownFailure;
    private boolean instanceRefused;
    private int retries;
    private boolean held;
    private boolean attemptHeld;
    private boolean outOfTokens;

    /** These retries count against an enclosing {@link Retrier}'s limit. */
    ClientCall(
            ClientPolicy policy,
            HttpMethod method,
            URI uri,
            HttpHeaders headers,
            @Nullable RetrySchedule enclosing,
            DelayLimit limit) {
        this.limit = limit;
        this.policy = policy;
        this.method = method;
        boolean byMethod = IdempotentCall.isMethod(method.name());
        this.onlyByKey = !byMethod && StringUtils.hasText(headers.getFirst("Idempotency-Key"));
        this.idempotent = byMethod || onlyByKey;
        this.schedule = policy.retrier.schedule(idempotent);
        this.enclosing = enclosing;
        this.uri = uri;
    }

    /** A client that has the policy twice retries once. */
    static boolean isRetried(ClientPolicy policy, Map<String, Object> attributes) {
        return policy.retries
                && !attributes.containsKey(ATTRIBUTE)
                && !"false".equals(String.valueOf(attributes.get(ClientPolicy.RETRY)));
    }

    static @Nullable ClientCall in(Map<String, Object> attributes) {
        return attributes.get(ATTRIBUTE) instanceof ClientCall call ? call : null;
    }

    /**
     * Records that a request is being sent. The returned consumer takes the status or the exception from the network,
     * before the application's interceptors see it. It is not called if one of them abandons the request.
     */
    Consumer<Object> recordSending(HttpMethod sentAs) {
        AtomicReference<@Nullable Object> result = new AtomicReference<>();
        sent.add(new Sending(sentAs, result));
        return result::set;
    }

    /**
     * Returns the delay before the next attempt, or null to give up.
     *
     * @param status the status of the failed response, or 0 if an exception was thrown
     */
    @Nullable
    Duration delayAfter(Throwable failure, int status) {
        Duration delay = nextDelay(failure, status);
        if (delay == null && gaveUp != null && (status == 0 || status == 429 || status >= 500)) {
            gaveUp.set(true);
        }
        return delay;
    }

    /** The flag is fetched as the call starts, since an asynchronous call ends where the servlet request is out of reach. */
    private static @Nullable AtomicBoolean flagOfTheIncomingRequest() {
        RequestAttributes incoming = RequestContextHolder.getRequestAttributes();
        if (incoming == null) {
            return null;
        }
        try {
            if (incoming.getAttribute(FailedRequest.GAVE_UP_ON_A_CALL, RequestAttributes.SCOPE_REQUEST)
                    instanceof AtomicBoolean flag) {
                return flag;
            }
            AtomicBoolean flag = new AtomicBoolean();
            incoming.setAttribute(FailedRequest.GAVE_UP_ON_A_CALL, flag, RequestAttributes.SCOPE_REQUEST);
            return flag;
        } catch (IllegalStateException requestIsOver) {
            return null;
        }
    }

    private @Nullable Duration nextDelay(Throwable failure, int status) {
        ownFailure = isFailureOfThisCall(failure, status);
        int innerRetries = retriesByInterceptors();
        boolean otherInstance = instanceRefused;
        sent.clear();
        instanceRefused = false;
        attemptHeld = false;
        retries += innerRetries;
        Duration delay = ownFailure ? schedule.delayAfter(failure, innerRetries, otherInstance) : null;
        if (delay == null || !limit.tryWait(delay) || (enclosing != null && !enclosing.allowsInside(retries + 1))) {
            return null;
        }
        if (schedule.isBackingOff() && !policy.budget.trySpend(uri)) {
            outOfTokens = true;
            return null;
        }
        retries++;
        policy.listener.accept("retried", UriParts.hostOf(uri));
        return delay;
    }

    /** Counts how often an interceptor, such as a load balancer's, sent the request again within the running attempt. */
    private int retriesByInterceptors() {
        return (int) sent.stream()
                .limit(Math.max(0, sent.size() - 1))
                .filter(each -> each.failedAs(method))
                .count();
    }

    void noteUnavailableInstance(URI instance, Duration delay) {
        instanceRefused = true;
        unavailableInstances.put(
                UriParts.originOf(instance), new HoldBackStore.Hold(503, System.nanoTime() + delay.toNanos(), delay));
    }

    /** Returns null unless this instance has refused the call with a delay that is still running. */
    HoldBackStore.@Nullable Remaining remainingForInstance(URI instance) {
        HoldBackStore.Hold hold =
                unavailableInstances.isEmpty() ? null : unavailableInstances.get(UriParts.originOf(instance));
        return hold != null ? hold.remainingAt(System.nanoTime()) : null;
    }

    /** An interceptor may fail with another call's error: before this request has left, or after it has done its work. */
    private boolean isFailureOfThisCall(Throwable failure, int status) {
        for (int i = 0; i < sent.size(); i++) {
            Sending each = sent.get(i);
            boolean evaluated = i == sent.size() - 1 && each.endedWith(failure, status);
            boolean repeatable = each.didNothing() || (!each.succeededAs(method) && (idempotent || evaluated));
            if (!repeatable) {
                return false;
            }
        }
        return !sent.isEmpty();
    }

    /**
     * Whether the caller must get this failure in place of a later refusal. A refusal says that nothing has happened,
     * so the caller might send the write again with a new idempotency key.
     */
    boolean outweighsARefusal(Throwable failure) {
        return onlyByKey && effectOf(failure) == Effect.UNKNOWN;
    }

    boolean isRefusal(Throwable failure) {
        return effectOf(failure) == Effect.NONE;
    }

    private @Nullable Effect effectOf(Throwable failure) {
        return Outcome.of(policy.retrier.registry(), failure).effect().orElse(null);
    }

    /** Being held back uses up the time budget, but no attempt. */
    @Nullable
    Duration delayFor(HoldBackStore.Remaining remaining) {
        Duration delay = schedule.delayFor(remaining.left(), remaining.whole());
        return delay != null && limit.tryWait(delay) ? delay : null;
    }

    /** Whether the running attempt got past the application's filters, to be sent or held back. */
    boolean attemptPassedTheFilters() {
        return !sent.isEmpty() || attemptHeld;
    }

    boolean isFirstHeld() {
        attemptHeld = true;
        boolean first = !held;
        held = true;
        return first;
    }

    void succeeded() {
        policy.budget.recordSuccess(uri);
        if (enclosing != null) {
            enclosing.allowsInside(0);
        }
    }

    /** Whether this service's callers should not add retries of their own. */
    boolean hasUsedItsRetries() {
        return retries > 0 || outOfTokens;
    }

    /** A key does not count here: code that runs again as a whole, such as a listener, may make a new one. */
    boolean failedWithIdempotentMethod() {
        return ownFailure && idempotent && !onlyByKey;
    }

    int retries() {
        return retries;
    }
}
