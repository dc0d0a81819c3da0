package dev.handled.webflux;

import dev.handled.http.ProblemRenderer;
import dev.handled.internal.text.ErrorEvent;
import dev.handled.outcome.Outcome;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicBoolean;
import org.reactivestreams.Publisher;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Ends a started event stream with the problem. An exception handler is too late for that: what it writes is dropped. */
final class EventStreamFilter implements WebFilter, Ordered, AopInfrastructureBean {

    private final ReactiveProblemWriter writer;
    private final ProblemRenderer renderer;
    private final ErrorEvent event;

    private EventStreamFilter(ReactiveProblemWriter writer, ProblemRenderer renderer, ErrorEvent event) {
        this.writer = writer;
        this.renderer = renderer;
        this.event = event;
    }

    /** Returns a filter that does nothing where the setting is empty. */
    static WebFilter of(ReactiveProblemWriter writer, ProblemRenderer renderer, Environment environment) {
        return ErrorEvent.in(environment)
                .<WebFilter>map(event -> new EventStreamFilter(writer, renderer, event))
                .orElse((exchange, chain) -> chain.filter(exchange));
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        return chain.filter(exchange.mutate()
                .response(new ServerHttpResponseDecorator(exchange.getResponse()) {
                    @Override
                    public Mono<Void> writeAndFlushWith(Publisher<? extends Publisher<? extends DataBuffer>> events) {
                        boolean isEventStream = MediaType.TEXT_EVENT_STREAM.isCompatibleWith(
                                getHeaders().getContentType());
                        return super.writeAndFlushWith(isEventStream ? endedWithTheProblem(events, exchange) : events);
                    }
                })
                .build());
    }

    /** Each event is joined first, so that one whose serialization fails is not half written. */
    private Flux<Mono<DataBuffer>> endedWithTheProblem(
            Publisher<? extends Publisher<? extends DataBuffer>> events, ServerWebExchange exchange) {
        AtomicBoolean betweenEvents = new AtomicBoolean();
        return Flux.from(events)
                .concatMap(DataBufferUtils::join)
                .doOnNext(chunk -> betweenEvents.set(endsAnEvent(chunk)))
                .onErrorResume(failure -> betweenEvents.get(), failure -> {
                    Outcome outcome = writer.decide(failure, exchange);
                    byte[] problem = renderer.respond(outcome, new ReactiveExchange(exchange))
                            .body();
                    return Mono.just(exchange.getResponse().bufferFactory().wrap(event.with(problem)));
                })
                .map(Mono::just);
    }

    /** A gateway passes on chunks, which need not be whole events. */
    private static boolean endsAnEvent(DataBuffer chunk) {
        int length = Math.min(chunk.readableByteCount(), 4);
        return chunk.toString(chunk.writePosition() - length, length, StandardCharsets.ISO_8859_1)
                .replace("\r", "")
                .endsWith("\n\n");
    }
}
