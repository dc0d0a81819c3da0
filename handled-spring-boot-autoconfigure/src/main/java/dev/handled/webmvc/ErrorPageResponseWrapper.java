package dev.handled.webmvc;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.util.WebUtils;

/**
 * The response of an error dispatch. It suppresses a challenge, denial or redirect that Security sends in place of the
 * page.
 */
final class ErrorPageResponseWrapper extends HttpServletResponseWrapper {

    private final Map<String, List<String>> before = new HashMap<>();
    private boolean arrived;
    private boolean refused;

    ErrorPageResponseWrapper(HttpServletResponse response) {
        super(response);
        for (String name : List.of(HttpHeaders.WWW_AUTHENTICATE, HttpHeaders.LOCATION)) {
            before.put(name, List.copyOf(response.getHeaders(name)));
        }
    }

    /** Restores the headers if Security denied the page, and returns whether it did. */
    boolean undoRefusal() {
        if (refused) {
            before.forEach((name, values) -> {
                setHeader(name, null);
                values.forEach(value -> addHeader(name, value));
            });
        }
        return refused;
    }

    private boolean passes(int status) {
        refused |= !arrived && (status == 401 || status == 403 || status / 100 == 3);
        return !refused;
    }

    @Override
    public void setStatus(int status) {
        if (passes(status)) {
            super.setStatus(status);
        }
    }

    @Override
    public void sendError(int status) throws IOException {
        if (passes(status)) {
            super.sendError(status);
        }
    }

    @Override
    public void sendError(int status, @Nullable String message) throws IOException {
        if (passes(status)) {
            super.sendError(status, message);
        }
    }

    @Override
    public void sendRedirect(String location) throws IOException {
        if (passes(SC_FOUND)) {
            super.sendRedirect(location);
        }
    }

    @Override
    public ServletOutputStream getOutputStream() throws IOException {
        return refused ? new DiscardingOutputStream() : super.getOutputStream();
    }

    @Override
    public PrintWriter getWriter() throws IOException {
        return refused ? new PrintWriter(Writer.nullWriter()) : super.getWriter();
    }

    @Override
    public void flushBuffer() throws IOException {
        if (!refused) {
            super.flushBuffer();
        }
    }

    /** Runs after all other filters. From here on the status is the page's own choice. */
    static final class Arrival implements Filter {

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            ErrorPageResponseWrapper page = WebUtils.getNativeResponse(response, ErrorPageResponseWrapper.class);
            if (page == null) {
                chain.doFilter(request, response);
                return;
            }
            page.arrived = true;
            try {
                chain.doFilter(request, response);
            } catch (ServletException | RuntimeException failure) {
                page.arrived = false; // method security may deny the page too
                throw failure;
            }
        }
    }
}
