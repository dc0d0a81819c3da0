package dev.handled.retry;

import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpRequest;
import org.springframework.http.HttpStatusCode;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import reactor.core.publisher.Mono;

/** Does for WebClient what {@link ClientPolicyInterceptor} does for RestClient. It waits on Reactor's timers, and never blocks. */
record ClientPolicyFilter(ClientPolicy policy, @Nullable ExchangeFilterFunction others)
        implements ExchangeFilterFunction {

    @Override
    public ExchangeFilterFunction andThen(ExchangeFilterFunction next) {
        ExchangeFilterFunction added = LoadBalancing.isLoadBalancer(next) ? new LoadBalancing.Filter(next) : next;
        return new ClientPolicyFilter(policy, others != null ? others.andThen(added) : added);
    }

    @Override
    public Mono<ClientResponse> filter(ClientRequest request, ExchangeFunction next) {
        Map<String, Object> policyAttributes = Map.of(ActivePolicy.ATTRIBUTE, ActivePolicy.of(policy.retries));
        if (!ClientCall.isRetried(policy, request.attributes())) {
            return behindOthers(last -> throughGuard(with(policyAttributes, last), next))
                    .exchange(request);
        }
        return Mono.deferContextual(context -> {
            ClientCall call = new ClientCall(
                    policy,
                    request.method(),
                    request.url(),
                    request.headers(),
                    context.getOrDefault(RetrySchedule.class, RetrySchedule.ENCLOSING.get()),
                    DelayLimit.of(request.attributes()).and(TransactionDelayLimits.ofReactorContext(context)),
                    context.hasKey(ServedRequests.KEY) || ServedRequests.isServing(request.attributes())
                            ? ClientCall.Purpose.REQUEST
                            : ClientCall.Purpose.BACKGROUND_WORK);
            RepeatableBody body = new RepeatableBody(request.body());
            FirstAttempt first = new FirstAttempt();
            Map<String, Object> retried = new HashMap<>(policyAttributes);
            retried.put(ClientCall.ATTRIBUTE, call);
            ExchangeFunction attempt = behindOthers(last -> isTheSameCall(last, request)
                    ? throughGuard(with(retried, body.watchedAtTheEnd(first.align(last))), recording(call, next))
                    : throughGuard(last, next));
            ClientRequest each = copy(retried, request).body(body.inserter()).build();
            return new ReactiveAttempts(each, attempt, call, body, first).start();
        });
    }

    /** A filter may build the request anew, which loses its attributes, or send one of its own, as for a token. */
    private static boolean isTheSameCall(ClientRequest last, ClientRequest first) {
        return ClientCall.in(last.attributes()) != null
                || (last.method().equals(first.method()) && last.url().equals(first.url()));
    }

    private ExchangeFunction behindOthers(ExchangeFunction last) {
        return others != null ? others.apply(last) : last;
    }

    private static ClientRequest with(Map<String, Object> attributes, ClientRequest request) {
        return request.attributes().keySet().containsAll(attributes.keySet())
                ? request
                : copy(attributes, request).build();
    }

    private static ClientRequest.Builder copy(Map<String, Object> attributes, ClientRequest request) {
        return ClientRequest.from(request).attributes(all -> attributes.forEach(all::putIfAbsent));
    }

    private static ExchangeFunction recording(ClientCall call, ExchangeFunction next) {
        return request -> Mono.defer(() -> {
            Consumer<Object> note = call.recordSending(request.method());
            return next.exchange(request)
                    .doOnNext(response -> note.accept(response.statusCode().value()))
                    .doOnError(note);
        });
    }

    private Mono<ClientResponse> throughGuard(ClientRequest request, ExchangeFunction next) {
        return !HoldBackGuard.isNeeded(policy, request.attributes())
                ? next.exchange(request)
                : Mono.defer(() -> pass(new HoldBackGuard(policy, new Sent(request)), request, next));
    }

    private static Mono<ClientResponse> pass(HoldBackGuard guard, ClientRequest request, ExchangeFunction next) {
        HoldBackStore.Remaining remaining = guard.remaining();
        if (remaining == null) {
            return next.exchange(request).doOnNext(response -> {
                if (response.statusCode().isError()) {
                    guard.note(
                            response.statusCode().value(),
                            response.headers().asHttpHeaders(),
                            PeekedClientResponse.exception(response, new byte[0]));
                }
            });
        }
        Duration delay = guard.delayFor(remaining);
        return delay != null
                ? Mono.delay(delay).then(Mono.defer(() -> pass(guard, request, next)))
                : Mono.just(ClientResponse.create(HttpStatusCode.valueOf(remaining.status()))
                        .headers(headers -> headers.addAll(HoldBackGuard.headersOf(remaining)))
                        .request(guard.request())
                        .build());
    }

    private record Sent(ClientRequest request) implements HttpRequest {

        @Override
        public HttpMethod getMethod() {
            return request.method();
        }

        @Override
        public URI getURI() {
            return request.url();
        }

        @Override
        public Map<String, Object> getAttributes() {
            return request.attributes();
        }

        /** WebClient keeps cookies apart until it writes the request. */
        @Override
        public HttpHeaders getHeaders() {
            HttpHeaders headers = new HttpHeaders();
            headers.addAll(request.headers());
            request.cookies()
                    .forEach((name, values) ->
                            values.forEach(value -> headers.add(HttpHeaders.COOKIE, name + "=" + value)));
            return headers;
        }
    }
}
