package dev.handled.webmvc;

import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;

/** Shows an error page the exception behind the {@code sendError} that led to it. */
final class ErrorRequest extends HttpServletRequestWrapper {

    private final Throwable error;

    ErrorRequest(HttpServletRequest request, Throwable error) {
        super(request);
        this.error = error;
    }

    @Override
    public @Nullable Object getAttribute(String name) {
        return RequestDispatcher.ERROR_EXCEPTION.equals(name) ? error : super.getAttribute(name);
    }
}
