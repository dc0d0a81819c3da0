package dev.handled.webmvc;

import dev.handled.internal.text.ErrorEvent;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;

/** Watches what is written to an event stream, so that a failure can end it with an event of its own. */
final class EventStreamFilter implements Filter {

    private final ErrorEvent event;

    EventStreamFilter(ErrorEvent event) {
        this.event = event;
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        chain.doFilter(request, new HttpServletResponseWrapper((HttpServletResponse) response) {
            @Override
            public ServletOutputStream getOutputStream() throws IOException {
                if (!StringUtils.startsWithIgnoreCase(getContentType(), MediaType.TEXT_EVENT_STREAM_VALUE)) {
                    return super.getOutputStream();
                }
                RequestFailureState state = RequestFailureState.of(request);
                if (state.eventStream == null) {
                    state.eventStream = new EventStream(super.getOutputStream(), event);
                }
                return state.eventStream;
            }
        });
    }
}
