package dev.handled.webmvc;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;

/** Tells cheaply whether anything of the application's could take an exception before our advice. In doubt, it could. */
final class OwnHandlers {

    /** Null where something other than Spring's own resolver comes next. */
    private final @Nullable List<ExceptionHandlerMethodResolver> advices;

    private final ClassValue<Boolean> advised = new ClassValue<>() {
        @Override
        @SuppressWarnings("unchecked")
        protected Boolean computeValue(Class<?> type) {
            return advices == null
                    || advices.stream()
                            .anyMatch(advice ->
                                    advice.resolveMethodByExceptionType((Class<? extends Throwable>) type) != null);
        }
    };

    private final ClassValue<Boolean> handlesLocally = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> controller) {
            return Proxy.isProxyClass(controller)
                    || new ExceptionHandlerMethodResolver(controller).hasExceptionMappings();
        }
    };

    OwnHandlers(List<HandlerExceptionResolver> resolvers) {
        HandlerExceptionResolver next = resolvers.stream()
                .dropWhile(resolver -> !(resolver instanceof FirstResolver))
                .skip(1)
                .findFirst()
                .orElse(null);
        this.advices = next == null || next.getClass() != ExceptionHandlerExceptionResolver.class
                ? null
                : ((ExceptionHandlerExceptionResolver) next)
                        .getExceptionHandlerAdviceCache().entrySet().stream()
                                .filter(advice -> advice.getKey().getBeanType() != ProblemAdvice.class)
                                .map(Map.Entry::getValue)
                                .toList();
    }

    boolean mayTake(Throwable error, @Nullable Object handler) {
        if (handler instanceof HandlerMethod method && handlesLocally.get(method.getBeanType())) {
            return true;
        }
        for (Throwable link = error; link != null; link = link.getCause()) {
            if (advised.get(link.getClass())) {
                return true;
            }
        }
        return false;
    }
}
