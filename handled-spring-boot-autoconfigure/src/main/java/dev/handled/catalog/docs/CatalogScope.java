package dev.handled.catalog.docs;

import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.settings.HandledProperties;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.ApplicationContext;
import org.springframework.util.AntPathMatcher;
import org.springframework.util.StringUtils;
import org.springframework.web.method.HandlerMethod;

/** Chooses the declared problems that get a page: all, or those of the routes in {@code handled.catalog.paths-to-match}. */
final class CatalogScope implements SmartInitializingSingleton {

    /** A controller method and one of its path patterns. */
    record Route(String path, HandlerMethod handler) {

        /** As springdoc matches a group's paths. */
        boolean matches(String pattern) {
            return new AntPathMatcher().match(pattern, path);
        }
    }

    private final List<String> patterns;
    private final Supplier<Stream<Route>> routes;
    private final ApplicationContext context;

    CatalogScope(Supplier<Stream<Route>> routes, ApplicationContext context) {
        this.patterns = context.getBean(HandledProperties.class).getCatalog().getPathsToMatch().stream()
                .filter(StringUtils::hasText)
                .map(String::strip)
                .toList();
        this.routes = routes;
        this.context = context;
    }

    Stream<DefaultProblemType<?>> problemsOf(DefaultProblemCatalog catalog) {
        if (patterns.isEmpty()) {
            return catalog.declared().stream();
        }
        Set<String> declared = catalog.declared().stream()
                .map(each -> catalog.asSent(each).code())
                .collect(Collectors.toSet());
        HandlerProblemFinder finder = new HandlerProblemFinder(catalog, context);
        return routes.get()
                .filter(route -> patterns.stream().anyMatch(route::matches))
                .<DefaultProblemType<?>>flatMap(route -> finder.of(route.handler(), false).stream())
                .filter(problem -> declared.contains(problem.code()))
                .distinct();
    }

    @Override
    public void afterSingletonsInstantiated() {
        for (String pattern : patterns) {
            if (routes.get().noneMatch(route -> route.matches(pattern))) {
                LogFactory.getLog("dev.handled.catalog")
                        .warn(
                                "No controller method matches '" + pattern
                                        + "' of handled.catalog.paths-to-match. Write it like /api/**, without the context path.");
            }
        }
    }
}
