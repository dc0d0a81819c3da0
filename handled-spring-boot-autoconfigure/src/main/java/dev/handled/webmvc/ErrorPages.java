package dev.handled.webmvc;

import dev.handled.http.HttpFailures;
import dev.handled.internal.exception.CauseChain;
import dev.handled.outcome.Outcome;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.template.TemplateAvailabilityProviders;
import org.springframework.boot.web.error.ErrorPage;
import org.springframework.boot.web.server.AbstractConfigurableWebServerFactory;
import org.springframework.boot.webmvc.autoconfigure.error.BasicErrorController;
import org.springframework.boot.webmvc.autoconfigure.error.DefaultErrorViewResolver;
import org.springframework.boot.webmvc.autoconfigure.error.ErrorViewResolver;
import org.springframework.boot.webmvc.error.ErrorController;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.View;

/** Finds the failures that the application renders itself, through the container's error dispatch. */
final class ErrorPages {

    private static final boolean EMBEDDED = ClassUtils.isPresent(
            "org.springframework.boot.web.server.AbstractConfigurableWebServerFactory",
            ErrorPages.class.getClassLoader());

    private final Supplier<ApplicationPages> found;

    ErrorPages(ApplicationContext context) {
        this.found = SingletonSupplier.of(() -> new ApplicationPages(
                context.getBeanProvider(ErrorController.class).stream()
                        .anyMatch(controller -> ClassUtils.getUserClass(controller) != BasicErrorController.class),
                EMBEDDED ? Embedded.pages(context) : List.of(),
                context.getBeanProvider(ErrorViewResolver.class).orderedStream().toList(),
                hasErrorView(context)));
    }

    /**
     * The application's error controller and container pages get every unmapped failure. Its HTML pages get browsers.
     */
    boolean hasPageFor(Outcome outcome, Object thrown, HttpServletRequest request) {
        ApplicationPages own = found.get();
        boolean containerPage = !own.containerPages().isEmpty()
                && (exceptionWithPage(outcome, thrown, request) != null
                        || own.containerPages().stream().anyMatch(page -> page.getStatusCode() == outcome.status()));
        if ((own.controller() || containerPage) && !HttpFailures.isDeclared(outcome)) {
            return true;
        }
        return HttpFailures.wantsHtml(request.getHeader(HttpHeaders.ACCEPT))
                && (own.errorView() || containerPage || mayHaveView(own, outcome.status(), request));
    }

    /** Returns the exception if the container has a page for it, and would have got it without the starter. */
    @Nullable
    Throwable exceptionWithPage(Outcome outcome, Object thrown, HttpServletRequest request) {
        for (ErrorPage page : found.get().containerPages()) {
            Class<? extends Throwable> type = page.getException();
            if (type != null
                    && thrown instanceof Throwable error
                    && !HttpFailures.isEndless(error)
                    && matches(type, error, request)
                    && (outcome.status() == 500
                            || !(HttpFailures.isDeclared(outcome) || DefaultResolverOverrides.wouldResolve(error)))) {
                return error;
            }
        }
        return null;
    }

    /** The servlet specification unwraps a {@code ServletException}; Jetty searches all causes. */
    private static boolean matches(Class<?> type, Throwable error, HttpServletRequest request) {
        return request.getServletContext().getClass().getName().startsWith("org.eclipse.jetty.")
                ? CauseChain.any(error, type::isInstance)
                : type.isInstance(error) || (error instanceof ServletException && type.isInstance(error.getCause()));
    }

    /** Whether Boot's controller, having found no view for the status, has fallen back on its whitelabel page. */
    boolean isWhitelabel(Object handler, ModelAndView view) {
        return handler instanceof HandlerMethod method
                && method.getBeanType() == BasicErrorController.class
                && "error".equals(view.getViewName())
                && !found.get().errorView();
    }

    /**
     * Boot's resolver needs only the status. Any other is called only by the real error dispatch, with the real model.
     */
    private static boolean mayHaveView(ApplicationPages own, int status, HttpServletRequest request) {
        HttpStatus known = HttpStatus.resolve(status);
        return known != null
                && own.viewResolvers().stream()
                        .anyMatch(resolver -> resolver.getClass() != DefaultErrorViewResolver.class
                                || resolver.resolveErrorView(request, known, Map.of()) != null);
    }

    private static boolean hasErrorView(ApplicationContext context) {
        if (context.containsBean("error") && context.getBean("error") instanceof View view) {
            return !view.getClass().getName().startsWith("org.springframework.boot."); // the whitelabel page
        }
        return new TemplateAvailabilityProviders(context).getProvider("error", context) != null;
    }

    private record ApplicationPages(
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
