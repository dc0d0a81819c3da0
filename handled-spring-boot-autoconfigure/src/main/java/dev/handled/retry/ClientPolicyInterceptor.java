package dev.handled.retry;

import dev.handled.internal.exception.AlreadyRetried;
import dev.handled.internal.exception.IdempotentCall;
import dev.handled.internal.model.RetrySignal;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRequest;
import org.springframework.http.client.ClientHttpRequestExecution;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.http.client.support.HttpRequestWrapper;
import org.springframework.web.client.ResourceAccessException;

/**
 * Wraps the application's interceptors. Retries are outside them, so that they run for each attempt; the hold-back
 * check is inside them, where they have added the credentials.
 *
 * @param retriedByCaller whether a layer around the client retries this status, or 0 for a failure with no response
 */
record ClientPolicyInterceptor(
        ClientPolicy policy,
        IntPredicate retriedByCaller,
        @Nullable ClientHttpRequestInterceptor others) implements ClientHttpRequestInterceptor {

    private static final AtomicBoolean WARNED = new AtomicBoolean();

    /** The client folds its interceptors into one with this method, starting from the first. */
    @Override
    public ClientHttpRequestInterceptor andThen(ClientHttpRequestInterceptor next) {
        ClientHttpRequestInterceptor added =
                LoadBalancing.isLoadBalancer(next) ? new LoadBalancing.Interceptor(next) : next;
        return new ClientPolicyInterceptor(policy, retriedByCaller, others != null ? others.andThen(added) : added);
    }

    @Override
    public ClientHttpResponse intercept(HttpRequest request, byte[] body, ClientHttpRequestExecution execution)
            throws IOException {
        ClientHttpRequestExecution guarded = (last, bytes) -> throughGuard(last, bytes, execution);
        ClientHttpRequestExecution attempt = others != null ? others.apply(guarded) : guarded;
        if (body.length > ClientCall.MAX_BODY_BYTES && WARNED.compareAndSet(false, true)) {
            LogFactory.getLog(ClientPolicy.class)
                    .warn(
                            "A request body of " + body.length + " bytes for " + UriParts.hostOf(request.getURI())
                                    + " is held in memory, as RestClient does with any interceptor. Send large bodies with a client that has no policy. This is logged once.");
        }
        if (!ClientCall.isRetried(policy, request.getAttributes())) {
            return attempt.execute(request, body);
        }
        ClientCall call = new ClientCall(
                policy,
                request.getMethod(),
                request.getURI(),
                request.getHeaders(),
                RetrySchedule.ENCLOSING.get(),
                DelayLimit.of(request.getAttributes()),
                ServedRequests.isServing(request.getAttributes())
                        ? ClientCall.Purpose.REQUEST_THREAD
                        : ClientCall.Purpose.BACKGROUND_WORK);
        request.getAttributes().put(ClientCall.ATTRIBUTE, call);
        try {
            return body.length > ClientCall.MAX_BODY_BYTES
                    ? attempt.execute(request, body)
                    : retrying(call, request, body, attempt);
        } finally {
            request.getAttributes().remove(ClientCall.ATTRIBUTE);
        }
    }

    private ClientHttpResponse retrying(
            ClientCall call, HttpRequest request, byte[] body, ClientHttpRequestExecution attempt) throws IOException {
        Failure uncertain = null;
        while (true) {
            Failure failure;
            try {
                ClientHttpResponse response =
                        PeekedClientHttpResponse.ifFailed(attempt.execute(withOwnHeaders(request), body));
                if (!(response instanceof PeekedClientHttpResponse failed)) {
                    call.succeeded();
                    return response;
                }
                failure = new Failure(failed.toException(), failed, null);
            } catch (IOException | RuntimeException thrown) {
                failure = new Failure(
                        thrown instanceof IOException io ? new ResourceAccessException("No response", io) : thrown,
                        null,
                        thrown);
            }
            int status = failure.response() != null
                    ? failure.response().getStatusCode().value()
                    : 0;
            Duration delay = retriedByCaller.test(status) ? null : call.delayAfter(failure.evaluated(), status);
            boolean outweighed = uncertain != null && call.isRefusal(failure.evaluated(), status);
            if (delay != null || outweighed) {
                failure = failure.closed();
            }
            if (!slept(delay)) {
                return (uncertain != null && outweighed ? uncertain : failure).toCaller(call);
            }
            if (call.outweighsARefusal(failure.evaluated())) {
                uncertain = failure;
            }
        }
    }

    /** A failed response or an exception, and the exception that the client would throw for it. */
    private record Failure(
            Exception evaluated,
            @Nullable PeekedClientHttpResponse response,
            @Nullable Exception thrown) {

        Failure closed() {
            return response != null ? new Failure(evaluated, response.closed(), null) : this;
        }

        ClientHttpResponse toCaller(ClientCall call) throws IOException {
            if (thrown != null && call.hasUsedItsRetries()) {
                AlreadyRetried.mark(thrown);
            }
            if (thrown != null && call.failedWithIdempotentMethod()) {
                IdempotentCall.mark(thrown);
            }
            if (thrown instanceof IOException io) {
                throw io;
            }
            if (thrown instanceof RuntimeException unchecked) {
                throw unchecked;
            }
            PeekedClientHttpResponse failed = Objects.requireNonNull(response);
            failed = call.hasUsedItsRetries() ? failed.markedAs(RetrySignal.RETRIED) : failed;
            return call.failedWithIdempotentMethod() && failed.mayFollowAWrite()
                    ? failed.markedAs(RetrySignal.IDEMPOTENT)
                    : failed;
        }
    }

    private ClientHttpResponse throughGuard(HttpRequest request, byte[] body, ClientHttpRequestExecution execution)
            throws IOException {
        if (!HoldBackGuard.isNeeded(policy, request.getAttributes())) {
            return send(request, body, execution);
        }
        HoldBackGuard guard = new HoldBackGuard(policy, request);
        for (HoldBackStore.Remaining remaining = guard.remaining(); remaining != null; remaining = guard.remaining()) {
            if (!slept(guard.delayFor(remaining))) {
                return PeekedClientHttpResponse.held(remaining);
            }
        }
        ClientHttpResponse response = send(request, body, execution);
        if (response.getStatusCode().isError()) {
            guard.note(
                    response.getStatusCode().value(),
                    response.getHeaders(),
                    PeekedClientHttpResponse.exception(response.getStatusCode(), response.getHeaders(), new byte[0]));
        }
        return response;
    }

    private ClientHttpResponse send(HttpRequest request, byte[] body, ClientHttpRequestExecution execution)
            throws IOException {
        ClientCall call = ClientCall.in(request.getAttributes());
        Consumer<Object> note = call != null ? call.recordSending(request.getMethod()) : result -> {};
        ClientHttpResponse response = null;
        ActivePolicy.ON_THIS_THREAD.set(ActivePolicy.of(policy.retries));
        try {
            response = execution.execute(request, body);
            note.accept(response.getStatusCode().value()); // some clients read the status only now
            return response;
        } catch (IOException | RuntimeException failure) {
            note.accept(failure);
            if (response != null) {
                response.close();
            }
            throw failure;
        } finally {
            ActivePolicy.ON_THIS_THREAD.set(null);
        }
    }

    /** Other interceptors add to the headers that they are given. */
    static HttpRequest withOwnHeaders(HttpRequest request) {
        HttpHeaders headers = new HttpHeaders();
        headers.addAll(request.getHeaders());
        return new HttpRequestWrapper(request) {
            @Override
            public HttpHeaders getHeaders() {
                return headers;
            }
        };
    }

    /** Returns false where there is no delay to wait, or the thread is interrupted, which stays flagged. */
    private static boolean slept(@Nullable Duration delay) {
        try {
            if (delay != null) {
                Thread.sleep(delay.toMillis());
            }
            return delay != null;
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
