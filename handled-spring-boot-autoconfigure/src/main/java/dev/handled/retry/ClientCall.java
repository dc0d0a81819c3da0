package dev.handled.retry;

import dev.handled.HandledException;
import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.IdempotentCall;
import dev.handled.internal.model.FailedRequest;
import dev.handled.outcome.Outcome;
import dev.handled.property.Effect;
import dev.handled.property.RetryHint;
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

    /** What a delay holds up. */
    enum Purpose {
        BACKGROUND_WORK,
        /** A request that this service is serving. */
        REQUEST,
        /** Such a request, and a thread. */
        REQUEST_THREAD
    }

    private final ClientPolicy policy;
    private final RetrySchedule schedule;
    private final @Nullable RetrySchedule enclosing;
    private final DelayLimit limit;
    private final DelayLimit threads;
    private final URI uri;
    private final HttpMethod method;
    private final boolean idempotent;
    private final boolean idempotentMethod;
    private final boolean writeWithKey;

    /** Each time that the running attempt reached the network. */
    private final List<Sending> sent = new CopyOnWriteArrayList<>();

    /** The load-balanced instances that refused this call with a delay, by origin. */
    private final Map<String, HoldBackStore.Hold> unavailableInstances = new ConcurrentHashMap<>(0);

    private final @Nullable AtomicBoolean gaveUp = flagOfTheIncomingRequest();

    private boolean ownFailure;
    private boolean cutOff;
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
            DelayLimit limit,
            Purpose purpose) {
        this.limit = limit;
        this.threads = purpose == Purpose.REQUEST_THREAD ? policy.waiting.limitFor(uri) : ThreadDelayLimit.current();
        this.policy = policy;
        this.method = method;
        this.idempotentMethod = IdempotentCall.isMethod(method.name());
        this.writeWithKey =
                !IdempotentCall.isRead(method.name()) && StringUtils.hasText(headers.getFirst("Idempotency-Key"));
        this.idempotent = idempotentMethod || writeWithKey;
        this.schedule = purpose == Purpose.BACKGROUND_WORK
                ? policy.retrier.schedule(idempotent)
                : policy.retrier.schedule(idempotent, policy.requestBudget);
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
        Throwable judged = isStillRunning(status)
                ? HandledException.context("An earlier attempt is still running", failure, RetryHint.yes())
                : failure;
        cutOff |= outweighsARefusal(failure);
        Duration delay = ownFailure ? schedule.delayAfter(judged, innerRetries, otherInstance) : null;
        if (delay == null || !limit.tryWait(delay) || (enclosing != null && !enclosing.allowsInside(retries + 1))) {
            return null;
        }
        if (schedule.isBackingOff() && !policy.budget.trySpend(uri)) {
            outOfTokens = true;
            return null;
        }
        if (!threads.tryWait(delay)) {
            outOfTokens = schedule.isBackingOff(); // with no delay to pass on, the callers' retries would only add load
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
        return writeWithKey && effectOf(failure) == Effect.UNKNOWN;
    }

    boolean isRefusal(Throwable failure, int status) {
        return isStillRunning(status) || effectOf(failure) == Effect.NONE;
    }

    /** A service that honours the key sends a 409 while it is still working on an earlier attempt. */
    private boolean isStillRunning(int status) {
        return cutOff && status == 409;
    }

    private @Nullable Effect effectOf(Throwable failure) {
        return Outcome.of(policy.retrier.registry(), failure).effect().orElse(null);
    }

    /** Being held back uses up the time budget, but no attempt. */
    @Nullable
    Duration delayFor(HoldBackStore.Remaining remaining) {
        Duration delay = schedule.delayFor(remaining.left(), remaining.whole());
        return delay != null && limit.tryWait(delay) && threads.tryWait(delay) ? delay : null;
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
        return ownFailure && idempotentMethod;
    }

    int retries() {
        return retries;
    }
}
