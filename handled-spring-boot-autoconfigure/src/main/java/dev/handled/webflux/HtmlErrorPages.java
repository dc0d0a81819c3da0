package dev.handled.webflux;

import dev.handled.HandledException;
import dev.handled.outcome.Outcome;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.web.WebProperties;
import org.springframework.boot.web.error.ErrorAttributeOptions;
import org.springframework.boot.webflux.autoconfigure.error.DefaultErrorWebExceptionHandler;
import org.springframework.boot.webflux.error.DefaultErrorAttributes;
import org.springframework.boot.webflux.error.ErrorAttributes;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.web.reactive.function.server.RequestPredicates;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.reactive.result.view.ViewResolver;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Shows the application's own error pages as Boot does, but with no whitelabel page and no second log line. */
final class HtmlErrorPages extends DefaultErrorWebExceptionHandler {

    private static final String MODEL = HtmlErrorPages.class.getName() + ".model";

    private HtmlErrorPages(ApplicationContext context, WebProperties web) {
        super(
                context.getBeanProvider(ErrorAttributes.class).getIfUnique(DefaultErrorAttributes::new),
                web.getResources(),
                web.getError(),
                context);
    }

    static HtmlErrorPages of(ApplicationContext context) {
        HtmlErrorPages pages = new HtmlErrorPages(
                context, context.getBeanProvider(WebProperties.class).getIfUnique(WebProperties::new));
        ServerCodecConfigurer codecs =
                context.getBeanProvider(ServerCodecConfigurer.class).getIfUnique(ServerCodecConfigurer::create);
        pages.setViewResolvers(
                context.getBeanProvider(ViewResolver.class).orderedStream().toList());
        pages.setMessageWriters(codecs.getWriters());
        pages.setMessageReaders(codecs.getReaders());
        return pages;
    }

    /**
     * Renders the error page, or signals an error if there is none. The lookup reads files, so it runs off the event
     * loop.
     */
    Mono<Void> show(Outcome outcome, Map<String, Object> model, ServerWebExchange exchange) {
        exchange.getAttributes().put(MODEL, model);
        ResponseStatusException status = new ResponseStatusException(
                HttpStatusCode.valueOf(outcome.status()), outcome.message().orElse(null));
        return Mono.defer(() -> handle(exchange, status)).subscribeOn(Schedulers.boundedElastic());
    }

    @Override
    protected Map<String, @Nullable Object> getErrorAttributes(ServerRequest request, ErrorAttributeOptions options) {
        Map<String, @Nullable Object> model = new LinkedHashMap<>(super.getErrorAttributes(request, options));
        request.exchange().<Map<String, Object>>getRequiredAttribute(MODEL).forEach(model::putIfAbsent);
        return model;
    }

    @Override
    protected RouterFunction<ServerResponse> getRoutingFunction(ErrorAttributes attributes) {
        return RouterFunctions.route(RequestPredicates.all(), this::renderErrorView);
    }

    @Override
    protected Mono<ServerResponse> renderDefaultErrorView(
            ServerResponse.BodyBuilder response, Map<String, @Nullable Object> error) {
        return Mono.error(() -> HandledException.stackless("There is no error page", null));
    }

    @Override
    protected void logError(ServerRequest request, ServerResponse response, Throwable error) {}
}
