package dev.handled.catalog.docs;

import dev.handled.internal.adapter.ConfiguredCors;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.reactive.handler.SimpleUrlHandlerMapping;
import org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.server.WebHandler;
import reactor.core.publisher.Mono;

/** Serves the catalogue on WebFlux. */
final class ReactiveRoutes {

    private ReactiveRoutes() {}

    static Stream<CatalogScope.Route> ofControllers(BeanFactory beans) {
        return beans.getBeanProvider(RequestMappingHandlerMapping.class).stream()
                .flatMap(mapping -> mapping.getHandlerMethods().entrySet().stream())
                .flatMap(entry -> entry.getKey().getPatternsCondition().getPatterns().stream()
                        .map(path -> new CatalogScope.Route(path.getPatternString(), entry.getValue())));
    }

    public static HandlerMapping of(CatalogPages pages, BeanFactory beans) {
        Function<Boolean, Object> handler = index -> (WebHandler) exchange -> Mono.defer(() -> {
            CatalogPages.Page page = pages.page(
                    exchange.getRequest().getMethod(),
                    index,
                    exchange.getRequest().getPath().value(),
                    exchange.getRequest().getHeaders().getFirst(HttpHeaders.ACCEPT),
                    () -> LocaleContextHolder.getLocale(exchange.getLocaleContext()));
            ServerHttpResponse response = exchange.getResponse();
            CatalogPages.Page.HEADERS.forEach(response.getHeaders()::add);
            response.getHeaders().setContentType(page.type());
            return response.writeWith(Mono.just(response.bufferFactory().wrap(page.body())));
        });
        SimpleUrlHandlerMapping mapping = new SimpleUrlHandlerMapping(pages.routesTo(handler), CatalogPages.ORDER);
        mapping.setCorsConfigurationSource(ConfiguredCors.of(beans));
        return mapping;
    }
}
