package dev.handled.webflux;

import dev.handled.http.HttpFailures;
import dev.handled.http.ProblemRenderer;
import dev.handled.http.ProblemResponse;
import dev.handled.outcome.Outcome;
import java.util.function.Supplier;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/**
 * Answers an error on a reactive exchange, and logs and counts it. Inject it into a filter, a security handler or an
 * {@code @ExceptionHandler} of your own.
 */
public final class ReactiveProblemWriter {

    private final ProblemRenderer renderer;
    private final Supplier<HtmlPages> pages;

    ReactiveProblemWriter(ProblemRenderer renderer, Supplier<HtmlPages> pages) {
        this.renderer = renderer;
        this.pages = pages;
    }

    /** Replaces whatever the response holds. One that is committed already is broken off, so that the client can tell. */
    public Mono<Void> write(Object error, ServerWebExchange exchange) {
        return Mono.defer(() -> answer(decide(error), exchange));
    }

    /** Returns the response for an {@code @ExceptionHandler} to return. */
    public ResponseEntity<byte[]> toEntity(Object error, ServerWebExchange exchange) {
        ProblemResponse problem = renderer.respond(decide(error), new ReactiveExchange(exchange));
        if (exchange.getResponse().isCommitted()) {
            return problem.toEntity(null);
        }
        HttpHeaders headers = exchange.getResponse().getHeaders();
        problem.removeStaleHeaders(headers.headerNames(), headers::remove);
        return problem.toEntity(headers::add);
    }

    Outcome decide(Object error) {
        return renderer.decide(error);
    }

    Mono<Void> answer(Outcome outcome, ServerWebExchange exchange) {
        ServerHttpResponse response = exchange.getResponse();
        ReactiveExchange view = new ReactiveExchange(exchange);
        if (HttpFailures.isClientGone(outcome)) {
            renderer.reportClientLeft(view);
            response.setStatusCode(HttpStatus.BAD_REQUEST); // an upload that broke off must not pass for a success
            return Mono.empty();
        }
        if (response.isCommitted()) {
            renderer.reportLate(outcome, view);
            return BreakOff.connectionOf(response);
        }
        ProblemResponse problem = renderer.respond(outcome, view);
        HttpHeaders headers = response.getHeaders();
        problem.removeStaleHeaders(headers.headerNames(), headers::remove);
        problem.addHeaders(headers::add);
        if (HttpFailures.wantsHtml(exchange.getRequest().getHeaders().getFirst(HttpHeaders.ACCEPT))) {
            return pages.get()
                    .show(outcome, exchange)
                    .onErrorResume(noPage -> !response.isCommitted(), noPage -> send(problem, response));
        }
        return send(problem, response);
    }

    private static Mono<Void> send(ProblemResponse problem, ServerHttpResponse response) {
        response.setStatusCode(HttpStatusCode.valueOf(problem.status()));
        if (problem.body().length == 0) {
            return response.setComplete();
        }
        response.getHeaders().set(HttpHeaders.CONTENT_TYPE, MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        response.getHeaders().setContentLength(problem.body().length);
        return response.writeWith(Mono.just(response.bufferFactory().wrap(problem.body())));
    }
}
