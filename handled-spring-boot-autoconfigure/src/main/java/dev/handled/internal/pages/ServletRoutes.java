package dev.handled.internal.pages;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.web.servlet.function.RequestPredicate;
import org.springframework.web.servlet.function.RequestPredicates;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/** Serves the catalogue through the dispatcher, so that the application's filters and Security rules apply. */
public final class ServletRoutes {

    private ServletRoutes() {}

    public static RouterFunction<ServerResponse> of(CatalogPages pages) {
        RequestPredicate paths =
                RequestPredicates.path(pages.path()).or(RequestPredicates.path(pages.path() + "/{code}"));
        return RouterFunctions.route(paths.and(RequestPredicates.methods(HttpMethod.GET, HttpMethod.HEAD)), request -> {
            CatalogPages.Page page = pages.page(
                    request.pathVariables().get("code"), request.headers().firstHeader(HttpHeaders.ACCEPT));
            // A converter of the application's might write the bytes as a JSON string.
            return ServerResponse.ok().build((from, to) -> {
                CatalogPages.Page.HEADERS.forEach(to::addHeader);
                to.setContentType(page.type().toString());
                to.getOutputStream().write(page.body());
                return null;
            });
        });
    }
}
