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
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.util.AntPathMatcher;
import org.springframework.util.StringUtils;
import org.springframework.web.method.HandlerMethod;

/** Chooses the declared problems that get a page: all, or those of the routes that {@code handled.catalog} names. */
final class CatalogScope implements SmartInitializingSingleton {

    /** A controller method and one of its path patterns. */
    record Route(String path, HandlerMethod handler) {

        /** As springdoc matches a group's paths. */
        boolean matches(String pattern) {
            return new AntPathMatcher().match(pattern.strip(), path);
        }

        /** Swagger's annotations are optional, so they are named as text. */
        boolean isHidden() {
            String hidden = "io.swagger.v3.oas.annotations.Hidden";
            MergedAnnotations ofMethod = MergedAnnotations.from(handler.getMethod(), SearchStrategy.TYPE_HIERARCHY);
            return ofMethod.isPresent(hidden)
                    || ofMethod.get("io.swagger.v3.oas.annotations.Operation")
                            .getValue("hidden", Boolean.class)
                            .orElse(false)
                    || MergedAnnotations.from(handler.getBeanType(), SearchStrategy.TYPE_HIERARCHY)
                            .isPresent(hidden);
        }
    }

    private final List<String> toMatch;
    private final List<String> toExclude;
    private final Supplier<Stream<Route>> routes;
    private final ApplicationContext context;

    CatalogScope(Supplier<Stream<Route>> routes, ApplicationContext context) {
        HandledProperties.Catalog settings =
                context.getBean(HandledProperties.class).getCatalog();
        this.toMatch =
                settings.getPathsToMatch().stream().filter(StringUtils::hasText).toList();
        this.toExclude = settings.getPathsToExclude().stream()
                .filter(StringUtils::hasText)
                .toList();
        this.routes = routes;
        this.context = context;
    }

    Stream<DefaultProblemType<?>> problemsOf(DefaultProblemCatalog catalog) {
        List<DefaultProblemType<?>> all = Stream.concat(
                        catalog.declared().stream(), new InputProblems(catalog, context).declared())
                .toList();
        if (toMatch.isEmpty() && toExclude.isEmpty()) {
            return all.stream();
        }
        Set<String> codes =
                all.stream().map(each -> catalog.asSent(each).code()).collect(Collectors.toSet());
        HandlerProblemFinder finder = new HandlerProblemFinder(catalog, context);
        return routes.get()
                .filter(route -> (toMatch.isEmpty() || toMatch.stream().anyMatch(route::matches))
                        && toExclude.stream().noneMatch(route::matches)
                        && !route.isHidden())
                .<DefaultProblemType<?>>flatMap(route -> finder.of(route.handler(), true).stream())
                .filter(problem -> !problem.isBuiltIn() && codes.contains(problem.code()))
                .distinct();
    }

    @Override
    public void afterSingletonsInstantiated() {
        warnOfUnused(toMatch, "paths-to-match");
        warnOfUnused(toExclude, "paths-to-exclude");
    }

    private void warnOfUnused(List<String> patterns, String setting) {
        for (String pattern : patterns) {
            if (routes.get().noneMatch(route -> route.matches(pattern))) {
                LogFactory.getLog("dev.handled.catalog")
                        .warn("No controller method matches '" + pattern.strip() + "' of handled.catalog." + setting
                                + ". Write it like /api/**, without the context path.");
            }
        }
    }
}
