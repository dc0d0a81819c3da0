package dev.handled.internal.pages;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.web.reactive.function.server.RequestPredicate;
import org.springframework.web.reactive.function.server.RequestPredicates;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;

/** Serves the catalogue on WebFlux. */
public final class ReactiveRoutes {

    private ReactiveRoutes() {}

    public static RouterFunction<ServerResponse> of(CatalogPages pages) {
        RequestPredicate paths =
                RequestPredicates.path(pages.path()).or(RequestPredicates.path(pages.path() + "/{code}"));
        return RouterFunctions.route(
                paths.and(RequestPredicates.methods(HttpMethod.GET, HttpMethod.HEAD)),
                request -> Mono.fromSupplier(() -> pages.page(
                                request.pathVariables().get("code"),
                                request.headers().firstHeader(HttpHeaders.ACCEPT)))
                        .flatMap(page -> ServerResponse.ok()
                                .headers(headers -> CatalogPages.Page.HEADERS.forEach(headers::add))
                                .contentType(page.type())
                                .bodyValue(page.body())));
    }
}
