package dev.handled.catalog.docs;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMapping;
import org.springframework.web.servlet.handler.SimpleUrlHandlerMapping;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import org.springframework.web.servlet.support.RequestContextUtils;

/**
 * Serves the catalogue through the {@code DispatcherServlet}, so that filters and Spring Security apply. It has its own
 * handler mapping, so that requests need no API version.
 */
final class ServletRoutes {

    /** The mapping whose interceptors and CORS rules the pages share. */
    private static final String CONTROLLERS = "requestMappingHandlerMapping";

    private ServletRoutes() {}

    static Stream<CatalogScope.Route> ofControllers(BeanFactory beans) {
        return beans.getBeanProvider(RequestMappingHandlerMapping.class).stream()
                .flatMap(mapping -> mapping.getHandlerMethods().entrySet().stream())
                .flatMap(entry -> entry.getKey().getPatternValues().stream()
                        .map(path -> new CatalogScope.Route(path, entry.getValue())));
    }

    public static HandlerMapping of(CatalogPages pages, BeanFactory beans) {
        Function<Boolean, Object> handler = index -> (HttpRequestHandler) (request, response) -> {
            CatalogPages.Page page = pages.page(
                    HttpMethod.valueOf(request.getMethod()),
                    index,
                    request.getRequestURI(),
                    request.getHeader(HttpHeaders.ACCEPT),
                    () -> RequestContextUtils.getLocale(request));
            CatalogPages.Page.HEADERS.forEach(response::addHeader);
            response.setContentType(page.type().toString());
            response.getOutputStream().write(page.body());
        };
        if (!beans.containsBean(CONTROLLERS)
                || !(beans.getBean(CONTROLLERS) instanceof AbstractHandlerMapping controllerMapping)) {
            return new SimpleUrlHandlerMapping(pages.routesTo(handler), CatalogPages.ORDER);
        }
        SimpleUrlHandlerMapping mapping = new SimpleUrlHandlerMapping(pages.routesTo(handler), CatalogPages.ORDER) {
            @Override
            protected void detectMappedInterceptors(List<HandlerInterceptor> found) {
                // The controllers' interceptors include the beans that Spring would look for here.
                Optional.ofNullable(controllerMapping.getAdaptedInterceptors())
                        .map(List::of)
                        .ifPresent(found::addAll);
            }
        };
        Optional.ofNullable(controllerMapping.getCorsConfigurationSource())
                .ifPresent(mapping::setCorsConfigurationSource);
        return mapping;
    }
}
