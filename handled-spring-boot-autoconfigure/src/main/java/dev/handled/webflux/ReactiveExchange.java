package dev.handled.webflux;

import dev.handled.internal.http.AdapterExchange;
import io.micrometer.observation.Observation;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.handler.ExceptionHandlingWebHandler;
import reactor.core.publisher.Mono;

record ReactiveExchange(ServerWebExchange exchange) implements AdapterExchange {

    @Override
    public String method() {
        return exchange.getRequest().getMethod().name();
    }

    @Override
    public String path() {
        return exchange.getRequest().getPath().value();
    }

    @Override
    public Optional<String> route() {
        return Optional.ofNullable(exchange.getAttributes().get(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE))
                .map(Object::toString);
    }

    @Override
    public Locale locale() {
        return Objects.requireNonNullElseGet(exchange.getLocaleContext().getLocale(), Locale::getDefault);
    }

    @Override
    public Optional<String> requestHeader(String name) {
        return Optional.ofNullable(exchange.getRequest().getHeaders().getFirst(name));
    }

    @Override
    public Optional<String> responseHeader(String name) {
        return Optional.ofNullable(exchange.getResponse().getHeaders().getFirst(name));
    }

    @Override
    public Optional<? extends Observation.Context> observation() {
        return ServerRequestObservationContext.findCurrent(exchange.getAttributes());
    }

    @Override
    public boolean isCommitted() {
        return exchange.getResponse().isCommitted();
    }

    @Override
    public boolean isClosedOnNetty() {
        return BreakOff.isClosedOnNetty(exchange.getResponse());
    }

    @Override
    public boolean isOpenEnded() {
        return false; // WebFlux has no timeout of its own that ends a stream
    }

    /** Spring fails the span with this attribute, which it sets for every error that reaches an exception handler. */
    @Override
    public void markSpan(@Nullable Throwable fault) {
        if (fault != null) {
            exchange.getAttributes().put(ExceptionHandlingWebHandler.HANDLED_WEB_EXCEPTION, fault);
        } else {
            exchange.getAttributes().remove(ExceptionHandlingWebHandler.HANDLED_WEB_EXCEPTION);
        }
    }

    @Override
    public String reactiveId() {
        return exchange.getRequest().getId();
    }

    @Override
    public Map<String, List<String>> query() {
        return exchange.getRequest().getQueryParams();
    }

    /** The exchange keeps a form that it has read, and gives it again at once. */
    @Override
    public Set<String> fieldNames() {
        Set<String> names = new LinkedHashSet<>(query().keySet());
        for (Mono<? extends Map<String, ?>> form : List.of(exchange.getFormData(), exchange.getMultipartData())) {
            names.addAll(form.map(Map::keySet)
                    .onErrorReturn(Set.of())
                    .defaultIfEmpty(Set.of())
                    .toFuture()
                    .getNow(Set.of()));
        }
        return names;
    }

    @Override
    public @Nullable Object handler() {
        return exchange.getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE);
    }
}
