package dev.handled.webmvc;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.eclipse.jetty.ee11.servlet.ServletContextRequest;
import org.springframework.http.HttpHeaders;
import org.springframework.util.StringUtils;

/**
 * Jetty closes a connection whose request body it cannot skip, but sends {@code Connection: close} only in a response
 * that it completes itself. Without that header a client sends its next request into the closed connection.
 */
final class JettyUnreadBody {

    private JettyUnreadBody() {}

    static void announceClose(HttpServletRequest request, HttpServletResponse response) {
        if (request.getServletContext().getClass().getName().startsWith("org.eclipse.jetty.ee11.")
                && request.getProtocol().equals("HTTP/1.1")
                && (mayHaveFailedToParse(request, response) || !Jetty.skipBody(request))) {
            response.setHeader(HttpHeaders.CONNECTION, "close");
        }
    }

    /** Where its own parser gave up, Jetty drops the connection even if all of the body has arrived. */
    private static boolean mayHaveFailedToParse(HttpServletRequest request, HttpServletResponse response) {
        return response.getStatus() == 413
                || (response.getStatus() == 400
                        && !StringUtils.startsWithIgnoreCase(request.getContentType(), "application/json"));
    }

    /** Loaded only on Jetty. */
    private static final class Jetty {

        static boolean skipBody(HttpServletRequest request) {
            return ServletContextRequest.getServletContextRequest(request).consumeAvailable();
        }
    }
}
