package dev.handled.webflux;

import dev.handled.http.ProblemExchange;
import dev.handled.internal.http.AdapterExchange;
import io.micrometer.observation.Observation;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.codec.multipart.FormFieldPart;
import org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.handler.ExceptionHandlingWebHandler;
import reactor.core.publisher.Mono;

record ReactiveExchange(ServerWebExchange exchange) implements ProblemExchange, AdapterExchange {

    private static final String TRANSLATION = ReactiveExchange.class.getName() + ".translation";

    @Override
    public String method() {
        return exchange.getRequest().getMethod().name();
    }

    @Override
    public String path() {
        return exchange.getRequest().getPath().value();
    }

    @Override
    public String url() {
        URI uri = exchange.getRequest().getURI();
        return (uri.isAbsolute() ? uri.getScheme() + "://" + uri.getRawAuthority() : "") + path();
    }

    @Override
    public Optional<String> queryString() {
        return Optional.ofNullable(exchange.getRequest().getURI().getRawQuery());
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
    public void noteTranslation(Locale language) {
        exchange.getAttributes().put(TRANSLATION, language);
    }

    @Override
    public Optional<Locale> translation() {
        return Optional.ofNullable(exchange.getAttribute(TRANSLATION));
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
    public boolean reachedHandler() {
        return handler() != null;
    }

    @Override
    public boolean isClosedOnNetty() {
        return ResponseAborter.isClosedOnNetty(exchange.getResponse());
    }

    @Override
    public boolean isOpenEnded() {
        return false; // WebFlux has no timeout of its own that ends a stream
    }

    /**
     * Spring marks the span as failed if this attribute is present, and sets it for every error that reaches an
     * exception handler.
     */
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

    /** Does not block: the exchange caches form data that it has read, and replays it synchronously. */
    @Override
    public Map<String, List<String>> fields() {
        MultiValueMap<String, String> fields = new LinkedMultiValueMap<>();
        fields.addAll(exchange.getRequest().getQueryParams());
        fields.addAll(ifRead(exchange.getFormData()));
        ifRead(exchange.getMultipartData())
                .forEach((name, parts) -> fields.addAll(
                        name,
                        parts.stream()
                                .flatMap(part ->
                                        part instanceof FormFieldPart field ? Stream.of(field.value()) : Stream.empty())
                                .toList()));
        return fields;
    }

    private static <T> MultiValueMap<String, T> ifRead(Mono<MultiValueMap<String, T>> form) {
        MultiValueMap<String, T> none = new LinkedMultiValueMap<>();
        return form.onErrorReturn(none).defaultIfEmpty(none).toFuture().getNow(none);
    }

    @Override
    public boolean isAboutItsBody(Throwable error) {
        return RequestBodyFailures.include(error, exchange);
    }

    @Override
    public int streamedElements() {
        return ElementCountingDecoder.elementsOf(exchange.getRequest());
    }

    @Override
    public @Nullable Object handler() {
        return exchange.getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE);
    }
}
