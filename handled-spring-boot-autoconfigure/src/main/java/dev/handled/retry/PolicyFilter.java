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
        ClientRequest.Builder governed =
                ClientRequest.from(request).attribute(UnderPolicy.ATTRIBUTE, UnderPolicy.of(policy.retries));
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
                    .attribute(SentBody.ATTRIBUTE, body)
                    .body(body.inserter())
                    .build();
            return new Attempts(each, attempt, call, body).next(null);
        });
    }

    /** A failure, and the same as the caller would get it. */
    private record Failure(Throwable judged, Mono<ClientResponse> asItCame) {}

    private record Attempts(ClientRequest request, ExchangeFunction attempt, ClientCall call, SentBody body) {

        Mono<ClientResponse> next(@Nullable Failure earlier) {
            return Mono.defer(() -> attempt.exchange(request))
                    .flatMap(PeekedResponse::of)
                    .map(reply -> afterReply(reply, earlier))
                    .onErrorResume(thrown -> Mono.just(
                            after(new Failure(thrown, Mono.defer(() -> fail(thrown))), 0, Mono.empty(), earlier)))
                    .flatMap(Function.identity());
        }

        private Mono<ClientResponse> afterReply(PeekedResponse reply, @Nullable Failure earlier) {
            if (reply.failure() == null) {
                call.succeeded();
                return Mono.just(reply.response());
            }
            return after(
                    new Failure(reply.failure(), Mono.just(reply.response())),
                    reply.response().statusCode().value(),
                    reply.discard(),
                    earlier);
        }

        private Mono<ClientResponse> after(Failure failure, int status, Mono<Void> discard, @Nullable Failure earlier) {
            Duration delay = body.canBeSent() ? call.delayAfter(failure.judged(), status) : null;
            boolean outweighed = earlier != null && call.outweighs(earlier.judged(), failure.judged());
            Failure telling = earlier != null && outweighed ? earlier : failure;
            if (delay != null) {
                return discard.then(Mono.delay(delay)).then(Mono.defer(() -> next(telling)));
            }
            return outweighed ? discard.then(telling.asItCame()) : failure.asItCame();
        }

        private Mono<ClientResponse> fail(Throwable thrown) {
            if (call.retries() > 0 && Retried.before(thrown) == 0) {
                thrown.addSuppressed(new Retried(call.retries()));
            }
            return Mono.error(thrown);
        }
    }

    private Mono<ClientResponse> throughGate(ClientRequest request, ExchangeFunction next) {
        Holds holds = policy.holds;
        return holds == null
                ? send(request, next)
                : Mono.defer(() -> pass(new Gate(policy, holds, new Sent(request)), request, next));
    }

    private static Mono<ClientResponse> send(ClientRequest request, ExchangeFunction next) {
        ClientCall call = ClientCall.in(request.attributes());
        if (call == null || !(request.attributes().get(SentBody.ATTRIBUTE) instanceof SentBody body)) {
            return next.exchange(request);
        }
        return next.exchange(body.watchedAtTheEnd(request))
                .doOnNext(reply -> call.noteSent(reply.statusCode().value()))
                .doOnError(call::noteSent);
    }

    private static Mono<ClientResponse> pass(Gate gate, ClientRequest request, ExchangeFunction next) {
        Holds.Rest rest = gate.rest();
        if (rest == null) {
            return send(request, next).doOnNext(reply -> {
                if (reply.statusCode().isError()) {
                    gate.note(reply.statusCode().value(), PeekedResponse.exception(reply, new byte[0]));
                }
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
