package dev.handled.webmvc;

import dev.handled.http.HttpFailures;
import dev.handled.outcome.Outcome;
import jakarta.servlet.http.HttpServletRequest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.springframework.boot.autoconfigure.template.TemplateAvailabilityProviders;
import org.springframework.boot.web.error.ErrorPage;
import org.springframework.boot.web.server.AbstractConfigurableWebServerFactory;
import org.springframework.boot.webmvc.autoconfigure.error.BasicErrorController;
import org.springframework.boot.webmvc.autoconfigure.error.ErrorViewResolver;
import org.springframework.boot.webmvc.error.ErrorController;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.View;

/** Knows which failures the application shows in a way of its own, through the container's error dispatch. */
final class ErrorPages {

    private static final boolean EMBEDDED = ClassUtils.isPresent(
            "org.springframework.boot.web.server.AbstractConfigurableWebServerFactory",
            ErrorPages.class.getClassLoader());

    private final Supplier<Found> found;

    ErrorPages(ApplicationContext context) {
        this.found = SingletonSupplier.of(() -> new Found(
                context.getBeanProvider(ErrorController.class).stream()
                        .anyMatch(controller -> ClassUtils.getUserClass(controller) != BasicErrorController.class),
                EMBEDDED ? Embedded.pages(context) : List.of(),
                context.getBeanProvider(ErrorViewResolver.class).orderedStream().toList(),
                hasErrorView(context)));
    }

    /** Its own error controller and container pages get all that it has not declared to us; HTML pages get browsers. */
    boolean claim(Outcome outcome, HttpServletRequest request) {
        Found own = found.get();
        if ((own.controller() || hasContainerPage(own, outcome)) && !HttpFailures.isDeclared(outcome)) {
            return true;
        }
        return HttpFailures.wantsHtml(request.getHeader(HttpHeaders.ACCEPT))
                && (own.errorView() || hasContainerPage(own, outcome) || hasStatusView(own, outcome.status(), request));
    }

    private static boolean hasContainerPage(Found own, Outcome outcome) {
        for (ErrorPage page : own.containerPages()) {
            Class<? extends Throwable> type = page.getException();
            if (type != null
                    ? outcome.status() == 500 && type.isInstance(outcome.error())
                    : page.getStatusCode() == outcome.status()) {
                return true;
            }
        }
        return false;
    }

    private static boolean hasStatusView(Found own, int status, HttpServletRequest request) {
        HttpStatus known = HttpStatus.resolve(status);
        return known != null
                && own.viewResolvers().stream()
                        .anyMatch(resolver ->
                                resolver.resolveErrorView(request, known, new HashMap<>(Map.of("status", status)))
                                        != null);
    }

    private static boolean hasErrorView(ApplicationContext context) {
        if (context.containsBean("error") && context.getBean("error") instanceof View view) {
            return !view.getClass().getName().startsWith("org.springframework.boot."); // the whitelabel page
        }
        return new TemplateAvailabilityProviders(context).getProvider("error", context) != null;
    }

    private record Found(
            boolean controller,
            List<ErrorPage> containerPages,
            List<ErrorViewResolver> viewResolvers,
            boolean errorView) {}

    /** Loaded only where there is an embedded server. */
    private static final class Embedded {

        static List<ErrorPage> pages(ApplicationContext context) {
            return context.getBeanProvider(AbstractConfigurableWebServerFactory.class).stream()
                    .flatMap(factory -> factory.getErrorPages().stream())
                    .filter(page -> !page.isGlobal())
                    .toList();
        }
    }
}
