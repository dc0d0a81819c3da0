package dev.handled.retry;

import dev.handled.internal.clients.UnderPolicy;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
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

/** Does for WebClient what {@link PolicyInterceptor} does for RestClient. It waits on Reactor's timers, and never blocks. */
record PolicyFilter(ClientPolicy policy, @Nullable ExchangeFilterFunction others) implements ExchangeFilterFunction {

    @Override
    public ExchangeFilterFunction andThen(ExchangeFilterFunction next) {
        return new PolicyFilter(policy, others != null ? others.andThen(next) : next);
    }

    @Override
    public Mono<ClientResponse> filter(ClientRequest request, ExchangeFunction next) {
        ExchangeFunction gated = last -> throughGate(last, next);
        ExchangeFunction attempt = others != null ? others.apply(gated) : gated;
        ClientRequest.Builder governed = ClientRequest.from(request).attribute(UnderPolicy.ATTRIBUTE, true);
        if (!ClientCall.isRetried(policy, request.attributes())) {
            return attempt.exchange(governed.build());
        }
        return Mono.deferContextual(context -> {
            ClientCall call = new ClientCall(
                    policy,
                    request.method(),
                    request.url(),
                    request.headers(),
                    context.getOrDefault(Schedule.class, Schedule.AROUND.get()));
            SentBody body = new SentBody(request.body());
            ClientRequest each = governed.attribute(ClientCall.ATTRIBUTE, call)
                    .body(body.inserter())
                    .build();
            return new Attempts(each, attempt, call, body).next();
        });
    }

    private record Attempts(ClientRequest request, ExchangeFunction attempt, ClientCall call, SentBody body) {

        Mono<ClientResponse> next() {
            return Mono.defer(() -> attempt.exchange(request))
                    .flatMap(PeekedResponse::of)
                    .map(this::afterReply)
                    .onErrorResume(failure -> Mono.just(afterFailure(failure)))
                    .flatMap(Function.identity());
        }

        private Mono<ClientResponse> afterReply(PeekedResponse reply) {
            if (reply.failure() == null) {
                call.succeeded();
            }
            Duration delay = reply.failure() != null && body.canBeSent() ? call.delayAfter(reply.failure()) : null;
            return delay != null
                    ? reply.discard().then(Mono.delay(delay)).then(Mono.defer(this::next))
                    : Mono.just(reply.response());
        }

        private Mono<ClientResponse> afterFailure(Throwable failure) {
            Duration delay = body.canBeSent() ? call.delayAfter(failure) : null;
            if (delay == null && call.retries() > 0 && Retried.before(failure) == 0) {
                failure.addSuppressed(new Retried(call.retries()));
            }
            return delay != null ? Mono.delay(delay).then(Mono.defer(this::next)) : Mono.error(failure);
        }
    }

    private Mono<ClientResponse> throughGate(ClientRequest request, ExchangeFunction next) {
        Holds holds = policy.holds;
        return holds == null
                ? next.exchange(request)
                : Mono.defer(() -> pass(new Gate(policy, holds, new Sent(request)), request, next));
    }

    private static Mono<ClientResponse> pass(Gate gate, ClientRequest request, ExchangeFunction next) {
        Holds.Rest rest = gate.rest();
        if (rest == null) {
            return next.exchange(request).flatMap(PeekedResponse::of).map(reply -> {
                if (reply.failure() != null) {
                    gate.note(reply.response().statusCode().value(), reply.failure());
                }
                return reply.response();
            });
        }
        Duration delay = gate.delayFor(rest);
        return delay != null
                ? Mono.delay(delay).then(Mono.defer(() -> pass(gate, request, next)))
                : Mono.just(ClientResponse.create(HttpStatusCode.valueOf(rest.status()))
                        .headers(headers -> headers.addAll(Gate.headersOf(rest)))
                        .request(gate.request())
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
