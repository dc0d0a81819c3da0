package dev.handled.retry;

import dev.handled.internal.clients.UnderPolicy;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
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
 */
record PolicyInterceptor(ClientPolicy policy, @Nullable ClientHttpRequestInterceptor others)
        implements ClientHttpRequestInterceptor {

    private static final AtomicBoolean WARNED = new AtomicBoolean();

    /** The client folds its interceptors into one with this method, starting from the first. */
    @Override
    public ClientHttpRequestInterceptor andThen(ClientHttpRequestInterceptor next) {
        return new PolicyInterceptor(policy, others != null ? others.andThen(next) : next);
    }

    @Override
    public ClientHttpResponse intercept(HttpRequest request, byte[] body, ClientHttpRequestExecution execution)
            throws IOException {
        ClientHttpRequestExecution gated = (last, bytes) -> throughGate(last, bytes, execution);
        ClientHttpRequestExecution attempt = others != null ? others.apply(gated) : gated;
        if (body.length > ClientCall.LARGEST_BODY && WARNED.compareAndSet(false, true)) {
            LogFactory.getLog(ClientPolicy.class)
                    .warn(
                            "A request body of " + body.length + " bytes for " + ClientCall.hostOf(request.getURI())
                                    + " is held in memory, as RestClient does with any interceptor. Send large bodies with a client that has no policy. This is logged once.");
        }
        if (!ClientCall.isRetried(policy, request.getAttributes())) {
            return attempt.execute(request, body);
        }
        ClientCall call = new ClientCall(
                policy, request.getMethod(), request.getURI(), request.getHeaders(), Schedule.AROUND.get());
        request.getAttributes().put(ClientCall.ATTRIBUTE, call);
        try {
            return body.length > ClientCall.LARGEST_BODY
                    ? attempt.execute(request, body)
                    : retrying(call, request, body, attempt);
        } finally {
            request.getAttributes().remove(ClientCall.ATTRIBUTE);
        }
    }

    private static ClientHttpResponse retrying(
            ClientCall call, HttpRequest request, byte[] body, ClientHttpRequestExecution attempt) throws IOException {
        while (true) {
            ClientHttpResponse reply;
            try {
                reply = PeekedReply.ifFailed(attempt.execute(withOwnHeaders(request), body));
            } catch (IOException | RuntimeException failure) {
                if (!slept(call.delayAfter(
                        failure instanceof IOException io ? new ResourceAccessException("No reply", io) : failure))) {
                    throw failure;
                }
                continue;
            }
            if (!(reply instanceof PeekedReply failed)) {
                call.succeeded();
                return reply;
            }
            Duration delay = call.delayAfter(failed.toException());
            if (delay != null) {
                failed.close();
            }
            if (!slept(delay)) {
                return failed;
            }
        }
    }

    private ClientHttpResponse throughGate(HttpRequest request, byte[] body, ClientHttpRequestExecution execution)
            throws IOException {
        if (policy.holds == null) {
            return send(request, body, execution);
        }
        Gate gate = new Gate(policy, policy.holds, request);
        for (Holds.Rest rest = gate.rest(); rest != null; rest = gate.rest()) {
            if (!slept(gate.delayFor(rest))) {
                return PeekedReply.held(rest);
            }
        }
        ClientHttpResponse reply = PeekedReply.ifFailed(send(request, body, execution));
        if (reply instanceof PeekedReply failed) {
            gate.note(failed.getStatusCode().value(), failed.toException());
        }
        return reply;
    }

    private static ClientHttpResponse send(HttpRequest request, byte[] body, ClientHttpRequestExecution execution)
            throws IOException {
        UnderPolicy.ON_THIS_THREAD.set(true);
        try {
            return execution.execute(request, body);
        } finally {
            UnderPolicy.ON_THIS_THREAD.set(false);
        }
    }

    /** Other interceptors add to the headers that they are given. */
    private static HttpRequest withOwnHeaders(HttpRequest request) {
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
