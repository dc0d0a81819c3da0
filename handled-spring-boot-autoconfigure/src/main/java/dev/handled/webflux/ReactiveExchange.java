package dev.handled.webflux;

import dev.handled.http.ProblemExchange;
import io.micrometer.observation.Observation;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.server.ServerWebExchange;

record ReactiveExchange(ServerWebExchange exchange) implements ProblemExchange {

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
}
