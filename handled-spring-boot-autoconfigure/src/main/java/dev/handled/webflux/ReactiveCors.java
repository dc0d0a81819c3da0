package dev.handled.webflux;

import dev.handled.internal.adapter.ConfiguredCors;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.cors.reactive.CorsConfigurationSource;
import org.springframework.web.cors.reactive.CorsUtils;
import org.springframework.web.cors.reactive.DefaultCorsProcessor;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.ServerWebExchangeDecorator;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Applies the application's CORS rules to an error response. Spring applies them only after it has found a handler, and
 * so not to a 405 or to a request that a filter rejects.
 */
final class ReactiveCors {

    private final ApplicationContext context;
    private final Supplier<List<HandlerMapping>> mappings;
    private final Supplier<CorsConfigurationSource> byPath;

    ReactiveCors(ApplicationContext context) {
        this.context = context;
        this.mappings = SingletonSupplier.of(() ->
                context.getBeanProvider(HandlerMapping.class).orderedStream().toList());
        this.byPath = SingletonSupplier.of(() -> ConfiguredCors.of(context));
    }

    /**
     * Whether the response still needs CORS headers. A management port is excluded, because it has its own context and
     * rules.
     */
    boolean isOwed(ServerWebExchange exchange) {
        ServerHttpRequest request = exchange.getRequest();
        return request.getHeaders().containsHeader(HttpHeaders.ORIGIN)
                && !CorsUtils.isPreFlightRequest(request)
                && context.equals(exchange.getApplicationContext())
                && !exchange.getResponse().getHeaders().containsHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN);
    }

    /** Repeats the handler lookup, which makes the handler mappings apply the handler's CORS rules. */
    Mono<Void> apply(ServerWebExchange exchange) {
        Probe probe = new Probe(exchange);
        return Flux.defer(() -> Flux.fromIterable(mappings.get()))
                .concatMap(mapping -> mapping.getHandler(probe))
                .hasElements()
                .onErrorReturn(false)
                .doOnNext(found -> finish(probe, found))
                .then();
    }

    /**
     * Applies only the path-based rules. This is for an {@code @ExceptionHandler}, which runs after the handler lookup.
     */
    void applyByPath(ServerWebExchange exchange) {
        if (isOwed(exchange)) {
            finish(new Probe(exchange), false);
        }
    }

    private void finish(Probe probe, boolean handlerFound) {
        try {
            if (!handlerFound) {
                new DefaultCorsProcessor().process(byPath.get().getCorsConfiguration(probe), probe);
            }
        } catch (RuntimeException malformed) {
            LogFactory.getLog(ReactiveProblemWriter.class)
                    .debug("No CORS rules could be applied to a problem", malformed);
        }
        ServerHttpResponse response = probe.getDelegate().getResponse();
        if (probe.headers.getAccessControlAllowOrigin() != null && !response.isCommitted()) {
            HttpHeaders sent = response.getHeaders();
            probe.headers.forEach((name, values) -> values.stream()
                    .filter(value -> !sent.getOrEmpty(name).contains(value))
                    .forEach(value -> sent.add(name, value)));
        }
    }

    /** Keeps the mappings' attributes, and the 403 for a refused origin, away from the real exchange. */
    private static final class Probe extends ServerWebExchangeDecorator {

        final HttpHeaders headers = new HttpHeaders();
        private final Map<String, Object> attributes = new ConcurrentHashMap<>();

        Probe(ServerWebExchange exchange) {
            super(exchange);
        }

        @Override
        public Map<String, Object> getAttributes() {
            return attributes;
        }

        @Override
        public ServerHttpRequest getRequest() {
            return new ServerHttpRequestDecorator(super.getRequest()) {
                @Override
                public Flux<DataBuffer> getBody() {
                    return Flux.empty();
                }
            };
        }

        @Override
        public ServerHttpResponse getResponse() {
            return new ServerHttpResponseDecorator(super.getResponse()) {
                @Override
                public HttpHeaders getHeaders() {
                    return headers;
                }

                @Override
                public boolean setStatusCode(@Nullable HttpStatusCode status) {
                    return false;
                }
            };
        }
    }
}
