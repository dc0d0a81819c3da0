package dev.handled.webmvc;

import dev.handled.http.HttpFailures;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/** Sees each exception before Spring looks for its handler, a search that overflows the stack on causes in a cycle. */
final class FirstResolver implements HandlerExceptionResolver, Ordered {

    /** Holds the exception that the dispatcher is resolving. */
    static final String PENDING = FirstResolver.class.getName() + ".pending";

    private final ProblemWriter writer;

    FirstResolver(ProblemWriter writer) {
        this.writer = writer;
    }

    @Override
    public int getOrder() {
        return -1; // just ahead of Spring's own
    }

    @Override
    public @Nullable ModelAndView resolveException(
            HttpServletRequest request, HttpServletResponse response, @Nullable Object handler, Exception error) {
        if (!HttpFailures.isEndless(error)) {
            request.setAttribute(PENDING, error);
            return null;
        }
        try {
            writer.write(error, request, response);
            return new ModelAndView();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
