package dev.handled.webmvc;

import dev.handled.http.HttpFailures;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/**
 * Sees each exception before Spring searches for its handler. Where that search could only end at our advice, this
 * calls the advice and saves the time. Where the causes form a cycle, the search would overflow the stack.
 */
final class FirstResolver implements HandlerExceptionResolver, Ordered {

    /** Holds the exception that the dispatcher is resolving. */
    static final String PENDING = FirstResolver.class.getName() + ".pending";

    private final ProblemWriter writer;
    private final ProblemAdvice advice;
    private final Supplier<OwnHandlers> own;

    FirstResolver(ProblemWriter writer, ProblemAdvice advice, Supplier<OwnHandlers> own) {
        this.writer = writer;
        this.advice = advice;
        this.own = own;
    }

    @Override
    public int getOrder() {
        return -1; // just ahead of Spring's own
    }

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception error) {
        try {
            if (HttpFailures.isEndless(error)) {
                writer.write(error, request, response);
                return new ModelAndView();
            }
            if (request.getDispatcherType() == DispatcherType.INCLUDE
                    || own.get().mayTake(error, handler)) {
                request.setAttribute(PENDING, error);
                return null;
            }
            return Objects.requireNonNullElseGet(advice.resolve(error, request, response), ModelAndView::new);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
