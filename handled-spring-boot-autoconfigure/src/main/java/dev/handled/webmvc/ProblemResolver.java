package dev.handled.webmvc;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.core.Ordered;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/** Puts one method of {@link DispatcherFailureHandler} at a place among Spring's resolvers. */
final class ProblemResolver implements HandlerExceptionResolver, Ordered, AopInfrastructureBean {

    @FunctionalInterface
    interface Step {
        boolean resolves(Exception error, HttpServletRequest request, HttpServletResponse response) throws IOException;
    }

    private final int order;
    private final Step step;

    ProblemResolver(int order, Step step) {
        this.order = order;
        this.step = step;
    }

    /** For a list, in which the position counts. */
    ProblemResolver(Step step) {
        this(LOWEST_PRECEDENCE, step);
    }

    @Override
    public int getOrder() {
        return order;
    }

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception error) {
        try {
            return step.resolves(error, request, response) ? new ModelAndView() : null;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
