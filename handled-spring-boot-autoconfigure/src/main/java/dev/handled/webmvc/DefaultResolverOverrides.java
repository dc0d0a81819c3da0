package dev.handled.webmvc;

import dev.handled.internal.exception.CauseChain;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.springframework.beans.TypeMismatchException;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.http.converter.HttpMessageNotWritableException;
import org.springframework.validation.method.MethodValidationException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.mvc.annotation.ResponseStatusExceptionResolver;
import org.springframework.web.servlet.mvc.support.DefaultHandlerExceptionResolver;

/**
 * Responds in place of Spring's two default exception resolvers. They would log client input, and send a status that
 * the application may have mapped differently. Resolvers that rank ahead of them still come first.
 */
final class DefaultResolverOverrides {

    private static final ClassValue<Boolean> HAS_STATUS = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return ResponseStatusException.class.isAssignableFrom(type)
                    || AnnotatedElementUtils.hasAnnotation(type, ResponseStatus.class);
        }
    };

    /**
     * Only these exact classes are overridden. A subclass is the application's own resolver, and keeps its exceptions.
     */
    private static final Map<Class<?>, Predicate<Exception>> RESOLVED_BY = Map.of(
            ResponseStatusExceptionResolver.class, DefaultResolverOverrides::hasStatus,
            DefaultHandlerExceptionResolver.class, DefaultResolverOverrides::isStandard);

    private DefaultResolverOverrides() {}

    /** Whether, without the starter, this exception would never have reached the container. */
    static boolean wouldResolve(Throwable error) {
        return hasStatus(error) || isStandard(error);
    }

    /** Adds the starter's resolvers to Spring's list, replacing any that were added before. */
    static void join(List<HandlerExceptionResolver> resolvers, DispatcherFailureHandler failures) {
        resolvers.removeIf(ProblemResolver.class::isInstance);
        for (int i = resolvers.size() - 1; i >= 0; i--) {
            Predicate<Exception> resolves = RESOLVED_BY.get(resolvers.get(i).getClass());
            if (resolves != null) {
                resolvers.add(
                        i,
                        new ProblemResolver(
                                (error, request, response) -> failures.insteadOf(resolves, error, request, response)));
            }
        }
        resolvers.add(new ProblemResolver(failures::unlessDispatched));
    }

    private static boolean hasStatus(Throwable error) {
        return CauseChain.any(error, link -> HAS_STATUS.get(link.getClass()));
    }

    private static boolean isStandard(Throwable error) {
        return error instanceof ErrorResponse
                || error instanceof TypeMismatchException
                || error instanceof HttpMessageNotReadableException
                || error instanceof HttpMessageNotWritableException
                || error instanceof MethodValidationException;
    }
}
