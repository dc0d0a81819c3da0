package dev.handled.retry;

import dev.handled.internal.exception.AlreadyRetried;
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
 * Stands on both sides of the application's interceptors: retries come first, so that those run for each attempt, and the
 * gate comes last, where they have added the credentials.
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
        ClientHttpRequestExecution gated = (last, bytes) -> throughGate(last, bytes, execution);
        ClientHttpRequestExecution attempt = others != null ? others.apply(gated) : gated;
        if (body.length > ClientCall.LARGEST_BODY && WARNED.compareAndSet(false, true)) {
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
                RetrySchedule.AROUND.get(),
                DelayLimit.of(request.getAttributes()));
        request.getAttributes().put(ClientCall.ATTRIBUTE, call);
        try {
            return body.length > ClientCall.LARGEST_BODY
                    ? attempt.execute(request, body)
                    : retrying(call, request, body, attempt);
        } finally {
            request.getAttributes().remove(ClientCall.ATTRIBUTE);
        }
    }

    private ClientHttpResponse retrying(
            ClientCall call, HttpRequest request, byte[] body, ClientHttpRequestExecution attempt) throws IOException {
        Failure cutOff = null;
        while (true) {
            Failure failure;
            try {
                ClientHttpResponse reply =
                        PeekedClientHttpResponse.ifFailed(attempt.execute(withOwnHeaders(request), body));
                if (!(reply instanceof PeekedClientHttpResponse failed)) {
                    call.succeeded();
                    return reply;
                }
                failure = new Failure(failed.toException(), failed, null);
            } catch (IOException | RuntimeException thrown) {
                failure = new Failure(
                        thrown instanceof IOException io ? new ResourceAccessException("No reply", io) : thrown,
                        null,
                        thrown);
            }
            int status =
                    failure.reply() != null ? failure.reply().getStatusCode().value() : 0;
            Duration delay = retriedByCaller.test(status) ? null : call.delayAfter(failure.judged(), status);
            boolean outweighed = cutOff != null && call.isRefusal(failure.judged());
            if (delay != null || outweighed) {
                failure = failure.closed();
            }
            if (!slept(delay)) {
                return (cutOff != null && outweighed ? cutOff : failure).toCaller(call);
            }
            if (call.outweighsARefusal(failure.judged())) {
                cutOff = failure;
            }
        }
    }

    /** A reply or an exception, and the exception that the client would make of it. */
    private record Failure(
            Exception judged,
            @Nullable PeekedClientHttpResponse reply,
            @Nullable Exception thrown) {

        Failure closed() {
            return reply != null ? new Failure(judged, reply.closed(), null) : this;
        }

        ClientHttpResponse toCaller(ClientCall call) throws IOException {
            if (thrown != null && call.hasUsedItsRetries()) {
                AlreadyRetried.mark(thrown);
            }
            if (thrown instanceof IOException io) {
                throw io;
            }
            if (thrown instanceof RuntimeException unchecked) {
                throw unchecked;
            }
            PeekedClientHttpResponse response = Objects.requireNonNull(reply);
            return call.hasUsedItsRetries() ? response.markedAsRetried() : response;
        }
    }

    private ClientHttpResponse throughGate(HttpRequest request, byte[] body, ClientHttpRequestExecution execution)
            throws IOException {
        if (!HoldBackGuard.isNeeded(policy, request.getAttributes())) {
            return send(request, body, execution);
        }
        HoldBackGuard gate = new HoldBackGuard(policy, request);
        for (HoldBackStore.Rest rest = gate.rest(); rest != null; rest = gate.rest()) {
            if (!slept(gate.delayFor(rest))) {
                return PeekedClientHttpResponse.held(rest);
            }
        }
        ClientHttpResponse reply = send(request, body, execution);
        if (reply.getStatusCode().isError()) {
            gate.note(
                    reply.getStatusCode().value(),
                    reply.getHeaders(),
                    PeekedClientHttpResponse.exception(reply.getStatusCode(), reply.getHeaders(), new byte[0]));
        }
        return reply;
    }

    private ClientHttpResponse send(HttpRequest request, byte[] body, ClientHttpRequestExecution execution)
            throws IOException {
        ClientCall call = ClientCall.in(request.getAttributes());
        Consumer<Object> note = call != null ? call.noteSending(request.getMethod()) : result -> {};
        ClientHttpResponse reply = null;
        ActivePolicy.ON_THIS_THREAD.set(ActivePolicy.of(policy.retries));
        try {
            reply = execution.execute(request, body);
            note.accept(reply.getStatusCode().value()); // some clients read the status only now
            return reply;
        } catch (IOException | RuntimeException failure) {
            note.accept(failure);
            if (reply != null) {
                reply.close();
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
