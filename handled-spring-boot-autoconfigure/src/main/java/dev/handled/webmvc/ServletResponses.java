package dev.handled.webmvc;

import dev.handled.http.ProblemResponse;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import org.springframework.http.HttpHeaders;

/** Writes a problem to a servlet response, in place of any buffered content. */
final class ServletResponses {

    private ServletResponses() {}

    static void send(ProblemResponse problem, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        ServletOutputStream out = emptyStream(response);
        applyHeaders(problem, response);
        response.setStatus(problem.status());
        JettyUnreadBody.announceClose(request, response);
        if (problem.body().length > 0) {
            response.setCharacterEncoding((String) null); // an abandoned writer leaves its own behind
            response.setContentType(problem.contentType().toString());
            response.setContentLength(problem.body().length);
            out.write(problem.body());
        }
    }

    static void applyHeaders(ProblemResponse problem, HttpServletResponse response) {
        removeStaleHeaders(problem, response);
        problem.addHeaders(response::addHeader);
    }

    static void removeStaleHeaders(ProblemResponse problem, HttpServletResponse response) {
        problem.removeStaleHeaders(response.getHeaderNames(), name -> response.setHeader(name, null));
    }

    private static ServletOutputStream emptyStream(HttpServletResponse response) throws IOException {
        response.resetBuffer();
        try {
            return response.getOutputStream();
        } catch (IllegalStateException writerInUse) {
            // Only a full reset gives the stream back, and it takes the headers with it.
            HttpHeaders kept = new HttpHeaders();
            response.getHeaderNames().forEach(name -> kept.put(name, new ArrayList<>(response.getHeaders(name))));
            kept.remove(HttpHeaders.CONTENT_TYPE);
            response.reset();
            kept.forEach((name, values) -> {
                response.setHeader(name, values.get(0));
                values.stream().skip(1).forEach(value -> response.addHeader(name, value));
            });
            return response.getOutputStream();
        }
    }
}
