package dev.handled.webflux;

import dev.handled.http.HttpFailures;
import dev.handled.http.ProblemRenderer;
import dev.handled.http.ProblemResponse;
import dev.handled.internal.adapter.ResponseDisposition;
import dev.handled.internal.http.ClientDisconnects;
import dev.handled.internal.model.FailedRequestHolder;
import dev.handled.outcome.Outcome;
import java.util.function.Supplier;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/**
 * Writes the error response for a WebFlux exchange, and logs and counts the error. Inject it into a {@code WebFilter},
 * a security handler or an {@code @ExceptionHandler}:
 *
 * <pre>{@code
 * @Bean
 * WebFilter apiKeyFilter(ReactiveProblemWriter problems) {
 *     return (exchange, chain) -> exchange.getRequest().getHeaders().containsHeader("X-Api-Key")
 *             ? chain.filter(exchange)
 *             : problems.write(Problem.of(ErrorKind.UNAUTHENTICATED), exchange);
 * }
 * }</pre>
 *
 * <h2>Rare cases on WebFlux</h2>
 *
 * <ul>
 *   <li>If a controller fails with causes that form a cycle, Spring overflows the stack while it searches for an
 *       {@code @ExceptionHandler}, and the client gets no response. So it does for a functional route if the
 *       application has an advice. A cycle from a filter or an {@code Err} gets its problem.
 *   <li>A client that disconnects mostly cancels the stream, which logs nothing.
 *   <li>Security's bare {@code Basic} and {@code Bearer} challenges and its "Access Denied" text become problems.
 *   <li>With {@code handled.sse.error-event}, the event is written before any {@code @ExceptionHandler} is asked.
 * </ul>
 *
 * @since 0.1.0
 */
public final class ReactiveProblemWriter {

    private final ProblemRenderer renderer;
    private final Supplier<HtmlErrorPages> pages;
    private final ReactiveCors cors;

    ReactiveProblemWriter(ProblemRenderer renderer, Supplier<HtmlErrorPages> pages, ReactiveCors cors) {
        this.renderer = renderer;
        this.pages = pages;
        this.cors = cors;
    }

    /**
     * Replaces the response with the error response. A response that is already committed is aborted, so that the
     * client can tell that it is incomplete.
     */
    public Mono<Void> write(Object error, ServerWebExchange exchange) {
        return Mono.defer(() -> answer(decide(error, exchange), exchange));
    }

    /**
     * Returns the entity for an {@code @ExceptionHandler} to return. The entity has no body if the client has
     * disconnected, or if the response is already committed, in which case the response is aborted.
     */
    public ResponseEntity<byte[]> toEntity(Object error, ServerWebExchange exchange) {
        Outcome outcome = decide(error, exchange);
        ReactiveExchange view = new ReactiveExchange(exchange);
        ResponseDisposition disposition = ResponseDisposition.settle(outcome, view, renderer);
        if (disposition != ResponseDisposition.ANSWER) {
            if (disposition == ResponseDisposition.TOO_LATE) {
                ResponseAborter.atOnce(exchange.getResponse());
            }
            return ResponseEntity.badRequest().build();
        }
        cors.applyByPath(exchange);
        ProblemResponse problem = renderer.respond(outcome, view);
        HttpHeaders headers = exchange.getResponse().getHeaders();
        problem.removeStaleHeaders(headers.headerNames(), headers::remove);
        return problem.toEntity(headers::add);
    }

    /**
     * Returns the outcome for this error, without logging or writing anything. Unlike {@link Outcome#of}, this method
     * sees the request, and so can tell a client's invalid form field or sort parameter from a bug.
     */
    public Outcome decide(Object error, ServerWebExchange exchange) {
        return FailedRequestHolder.callWith(new ReactiveExchange(exchange), () -> renderer.decide(error));
    }

    Mono<Void> answer(Outcome outcome, ServerWebExchange exchange) {
        ServerHttpResponse response = exchange.getResponse();
        return ClientDisconnects.isDisconnect(outcome, () -> !ResponseAborter.isClosedOnNetty(response))
                ? ResponseAborter.afterThisEvent(response).then(Mono.defer(() -> settle(outcome, exchange)))
                : settle(outcome, exchange);
    }

    private Mono<Void> settle(Outcome outcome, ServerWebExchange exchange) {
        return switch (ResponseDisposition.settle(outcome, new ReactiveExchange(exchange), renderer)) {
            case ANSWER ->
                cors.isOwed(exchange)
                        ? cors.apply(exchange).then(Mono.defer(() -> respond(outcome, exchange)))
                        : respond(outcome, exchange);
            case TOO_LATE, LAST_EVENT -> ResponseAborter.abortConnection(exchange.getResponse());
            case CLIENT_GONE, STREAM_OVER ->
                Mono.fromRunnable(() -> exchange.getResponse().setStatusCode(HttpStatus.BAD_REQUEST));
        };
    }

    private Mono<Void> respond(Outcome outcome, ServerWebExchange exchange) {
        ServerHttpResponse response = exchange.getResponse();
        ProblemResponse problem = renderer.respond(outcome, new ReactiveExchange(exchange));
        HttpHeaders headers = response.getHeaders();
        problem.removeStaleHeaders(headers.headerNames(), headers::remove);
        problem.addHeaders(headers::add);
        if (HttpFailures.wantsHtml(exchange.getRequest().getHeaders().getFirst(HttpHeaders.ACCEPT))) {
            return pages.get()
                    .show(outcome, problem.pageModel(), exchange)
                    .onErrorResume(noPage -> !response.isCommitted(), noPage -> send(problem, response));
        }
        return send(problem, response);
    }

    private static Mono<Void> send(ProblemResponse problem, ServerHttpResponse response) {
        response.setStatusCode(HttpStatusCode.valueOf(problem.status()));
        if (problem.body().length == 0) {
            return response.setComplete();
        }
        response.getHeaders()
                .set(HttpHeaders.CONTENT_TYPE, problem.contentType().toString());
        response.getHeaders().setContentLength(problem.body().length);
        return response.writeWith(Mono.just(response.bufferFactory().wrap(problem.body())));
    }
}
