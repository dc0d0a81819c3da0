package dev.handled.webmvc;

import dev.handled.http.HttpFailures;
import dev.handled.http.ProblemRenderer;
import dev.handled.http.ProblemResponse;
import dev.handled.outcome.Outcome;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.servlet.LocaleResolver;

/**
 * Answers an error on a servlet response, and logs and counts it. Inject it into a filter, a security handler or an
 * {@code @ExceptionHandler} of your own.
 */
public final class ProblemWriter {

    /** Holds the error that a request was answered for, by us or by a page that we sent it to. */
    static final String ANSWERED = ProblemWriter.class.getName() + ".answered";

    private final ProblemRenderer renderer;
    private final ErrorPages pages;
    private final Supplier<Optional<LocaleResolver>> locales;

    ProblemWriter(ProblemRenderer renderer, ErrorPages pages, Supplier<Optional<LocaleResolver>> locales) {
        this.renderer = renderer;
        this.pages = pages;
        this.locales = locales;
    }

    /** Replaces whatever the response holds. One that is committed already is broken off, so that the client can tell. */
    public void write(Object error, HttpServletRequest request, HttpServletResponse response) throws IOException {
        answer(decide(error), request, response);
    }

    /** Returns the response for an {@code @ExceptionHandler} to return. */
    public ResponseEntity<byte[]> toEntity(Object error, HttpServletRequest request) {
        HttpServletResponse response =
                RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current
                        ? current.getResponse()
                        : null;
        ProblemResponse problem = renderer.respond(decide(error), new ServletExchange(request, response, locales));
        if (response == null) {
            return problem.toEntity(null);
        }
        removeStaleHeaders(problem, response);
        return problem.toEntity(response::addHeader);
    }

    Outcome decide(Object error) {
        return renderer.decide(error);
    }

    /** Whether the application has a page or a controller of its own for this failure. */
    boolean isClaimed(Outcome outcome, HttpServletRequest request) {
        return pages.claim(outcome, request);
    }

    void answer(Outcome outcome, HttpServletRequest request, HttpServletResponse response) throws IOException {
        ServletExchange exchange = new ServletExchange(request, response, locales);
        if (HttpFailures.isClientGone(outcome)) {
            renderer.reportClientLeft(exchange);
            if (!response.isCommitted()) {
                response.setStatus(
                        HttpServletResponse.SC_BAD_REQUEST); // an upload that stalled must not pass for a success
            }
        } else if (response.isCommitted()) {
            renderer.reportLate(outcome, exchange);
            if (request.getAttribute(ANSWERED) == null) {
                BreakOff.connectionOf(response);
            }
        } else {
            ProblemResponse problem = renderer.respond(outcome, exchange);
            request.setAttribute(ANSWERED, outcome.error());
            if (request.getDispatcherType() != DispatcherType.ERROR && pages.claim(outcome, request)) {
                handOver(outcome, problem, request, response);
            } else {
                send(problem, exchange, response);
            }
        }
    }

    private static void handOver(
            Outcome outcome, ProblemResponse problem, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        applyHeaders(problem, response);
        // Tomcat finds a page for the exception by this attribute, and takes it for a 500.
        if (problem.status() == 500 && outcome.error() instanceof Throwable error && !HttpFailures.isEndless(error)) {
            request.setAttribute(RequestDispatcher.ERROR_EXCEPTION, error);
        }
        String message = outcome.message().orElse(null);
        if (message != null) {
            response.sendError(problem.status(), message);
        } else {
            response.sendError(problem.status());
        }
    }

    private void send(ProblemResponse problem, ServletExchange exchange, HttpServletResponse response) {
        try {
            ServletOutputStream out = emptyStream(response);
            applyHeaders(problem, response);
            response.setStatus(problem.status());
            UnreadBody.announceClose(exchange.request(), response);
            if (problem.body().length > 0) {
                response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
                response.setContentLength(problem.body().length);
                out.write(problem.body());
            }
        } catch (IOException gone) {
            renderer.reportClientLeft(exchange);
        }
    }

    private static void applyHeaders(ProblemResponse problem, HttpServletResponse response) {
        removeStaleHeaders(problem, response);
        problem.addHeaders(response::addHeader);
    }

    private static void removeStaleHeaders(ProblemResponse problem, HttpServletResponse response) {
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
