package dev.handled.internal.pages;

import java.util.function.Function;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;

/** Serves the catalogue through the dispatcher, so that filters and Security apply. A mapping of its own asks for no API version. */
public final class ServletRoutes {

    private ServletRoutes() {}

    public static HandlerMapping of(CatalogPages pages) {
        Function<Boolean, Object> handler = index -> (HttpRequestHandler) (request, response) -> {
            CatalogPages.Page page = pages.page(
                    HttpMethod.valueOf(request.getMethod()),
                    index,
                    request.getRequestURI(),
                    request.getHeader(HttpHeaders.ACCEPT));
            CatalogPages.Page.HEADERS.forEach(response::addHeader);
            response.setContentType(page.type().toString());
            response.getOutputStream().write(page.body());
        };
        return new SimpleUrlHandlerMapping(pages.routesTo(handler), CatalogPages.ORDER);
    }
}
