package dev.handled.webmvc;

import dev.handled.http.HttpFailures;
import dev.handled.outcome.Outcome;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.handler.HandlerExceptionResolverComposite;
import org.springframework.web.servlet.mvc.annotation.ResponseStatusExceptionResolver;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;
import org.springframework.web.servlet.mvc.support.DefaultHandlerExceptionResolver;

/** The application's own resolvers that rank after the advices, which a catch-all advice would otherwise hide. */
final class OtherResolvers {

    private final Supplier<List<HandlerExceptionResolver>> later;

    OtherResolvers(ApplicationContext context) {
        this.later = SingletonSupplier.of(() -> all(context).stream()
                .dropWhile(resolver -> !(resolver instanceof ExceptionHandlerExceptionResolver))
                .skip(1)
                .filter(resolver -> !isSprings(resolver))
                .toList());
    }

    /** The built-in handles do the work of these. */
    private static boolean isSprings(HandlerExceptionResolver resolver) {
        return resolver.getClass() == ResponseStatusExceptionResolver.class
                || resolver.getClass() == DefaultHandlerExceptionResolver.class
                || resolver.getClass().getName().startsWith("org.springframework.security.");
    }

    /** Lists the resolvers in the order in which the dispatcher asks them. */
    static List<HandlerExceptionResolver> all(ApplicationContext context) {
        List<HandlerExceptionResolver> beans = new ArrayList<>(
                context.getBeansOfType(HandlerExceptionResolver.class).values());
        AnnotationAwareOrderComparator.sort(beans);
        return beans.stream()
                .flatMap(bean -> bean instanceof HandlerExceptionResolverComposite composite
                        ? composite.getExceptionResolvers().stream()
                        : Stream.of(bean))
                .toList();
    }

    /** Offers them what would have reached them: not what the application declared to us, nor what Spring resolves. */
    @Nullable
    ModelAndView resolve(Outcome outcome, Exception error, HttpServletRequest request, HttpServletResponse response) {
        if (later.get().isEmpty()
                || HttpFailures.isDeclared(outcome)
                || outcome.status() == 400
                || outcome.property(HttpStatusCode.class).isPresent()) {
            return null;
        }
        Object handler = request.getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE);
        for (HandlerExceptionResolver resolver : later.get()) {
            ModelAndView resolved = resolver.resolveException(request, response, handler, error);
            if (resolved != null) {
                return resolved;
            }
        }
        return null;
    }
}
