package dev.handled.webflux;

import dev.handled.internal.adapter.SecurityRefusal;
import dev.handled.internal.http.SecurityFailures;
import dev.handled.outcome.Outcome;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import org.reactivestreams.Publisher;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.core.Ordered;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.util.StringUtils;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/**
 * Adds a problem body to Spring Security's default responses: an empty authentication challenge, and the text "Access
 * Denied".
 */
final class SecurityResponseFilter implements WebFilter, Ordered, AopInfrastructureBean {

    private static final String ACCESS_DENIED = "Access Denied";

    private final ReactiveProblemWriter writer;

    SecurityResponseFilter(ReactiveProblemWriter writer) {
        this.writer = writer;
    }

    @Override
    public int getOrder() {
        return -101; // just outside Security's filter
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        Watched watched = new Watched(exchange);
        return chain.filter(exchange.mutate().response(watched).build())
                .then(Mono.defer(() -> watched.isBareChallenge() ? watched.writeProblem() : Mono.empty()));
    }

    private final class Watched extends ServerHttpResponseDecorator {

        private final ServerWebExchange exchange;

        Watched(ServerWebExchange exchange) {
            super(exchange.getResponse());
            this.exchange = exchange;
        }

        @Override
        public Mono<Void> setComplete() {
            return Mono.defer(() -> isBareChallenge() ? writeProblem() : super.setComplete());
        }

        @Override
        public Mono<Void> writeWith(Publisher<? extends DataBuffer> body) {
            if (!(body instanceof Mono<? extends DataBuffer> single)
                    || !isSecurityRejection()
                    || !MediaType.TEXT_PLAIN_VALUE.equals(getHeaders().getFirst(HttpHeaders.CONTENT_TYPE))) {
                return super.writeWith(body);
            }
            return single.flatMap(buffer -> {
                if (buffer.readableByteCount() == ACCESS_DENIED.length()
                        && ACCESS_DENIED.equals(buffer.toString(StandardCharsets.US_ASCII))) {
                    DataBufferUtils.release(buffer);
                    return writeProblem();
                }
                return super.writeWith(Mono.just(buffer));
            });
        }

        boolean isBareChallenge() {
            String challenge = isSecurityRejection() ? getHeaders().getFirst(HttpHeaders.WWW_AUTHENTICATE) : null;
            return (isSecurityRejection() && exchange.getAttributes().containsKey(SecurityFailures.REFUSED_SCRIPT))
                    || StringUtils.startsWithIgnoreCase(challenge, "Basic")
                    || StringUtils.startsWithIgnoreCase(challenge, "Bearer");
        }

        /**
         * Whether this is an uncommitted 4xx from Spring Security. A response that a controller chose is left
         * unchanged.
         */
        private boolean isSecurityRejection() {
            HttpStatusCode status = getStatusCode();
            Map<String, Object> attributes = exchange.getAttributes();
            return status != null
                    && status.is4xxClientError()
                    && !isCommitted()
                    && (!attributes.containsKey(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE)
                            || attributes.containsKey(SecurityExceptionFilter.LEFT_TO_SECURITY));
        }

        Mono<Void> writeProblem() {
            HttpStatusCode status = Objects.requireNonNull(getStatusCode());
            Outcome denial = exchange.getAttribute(SecurityExceptionFilter.LEFT_TO_SECURITY);
            if (denial == null && exchange.getAttribute(SecurityFailures.FAILED_SIGN_IN) instanceof Throwable signIn) {
                denial = writer.decide(signIn, exchange);
            }
            return writer.write(
                    SecurityRefusal.of(
                            status, denial, error -> writer.decide(error, exchange), new ReactiveExchange(exchange)),
                    exchange);
        }
    }
}
