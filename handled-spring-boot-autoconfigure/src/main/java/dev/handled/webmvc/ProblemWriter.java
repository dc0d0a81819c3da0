package dev.handled.webmvc;

import dev.handled.http.ProblemRenderer;
import dev.handled.http.ProblemResponse;
import dev.handled.internal.adapter.ResponseDisposition;
import dev.handled.internal.model.FailedRequestHolder;
import dev.handled.outcome.Outcome;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.http.ResponseEntity;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.servlet.LocaleResolver;

/**
 * Writes the problem for an error to a servlet response, and logs and counts it. Inject it into a filter, a security
 * handler or an {@code @ExceptionHandler}:
 *
 * <pre>{@code
 * try {
 *     checkApiKey(request);
 * } catch (ApiKeyException e) {
 *     problems.write(e, request, response);
 *     return;
 * }
 * }</pre>
 *
 * <p>To {@link #decide}, an {@code AccessDeniedException} is a 403, although Security may still challenge an anonymous
 * caller with a 401.
 *
 * <h2>Rare cases on Spring MVC</h2>
 *
 * <ul>
 *   <li>The log entry and the customizers get the MDC, request scope, locale and security context in which a
 *       controller failed, but no other thread-local state of the application's filters.
 *   <li>A failure is logged and counted just inside Boot's observation filter, even if a filter of the two highest
 *       precedences then responds itself. Where the starter's filters are absent, as on a management port, a last
 *       resolver responds. Tomcat also logs an exception that passes through a forward.
 *   <li>An {@code @ExceptionHandler} comes before the starter whether it is ordered or not, also in a parent context
 *       or a second dispatcher.
 *   <li>An advice that Spring cannot see before it creates beans, such as a registered singleton or the product of a
 *       late {@code FactoryBean<Object>}, needs an {@code @Order} above the lowest, or it is never asked.
 *   <li>Security authorises the error dispatch like any request. If it denies an error page, the problem is sent with
 *       its true status.
 *   <li>The starter responds to a Security exception itself if a wrapper decides another status, or if it is thrown
 *       outside Security's filters. It also does if the exception holds an {@code EOFException} or mentions a broken
 *       pipe, which Spring would take for a disconnected client.
 *   <li>After the response is committed, a 4xx is logged at WARN, and over HTTP/2 the stream is reset. An emitter or a
 *       {@code Flux} that reaches its timeout ends cleanly, while a {@code StreamingResponseBody} or {@code Callable}
 *       is aborted.
 *   <li>A disconnected client is logged at DEBUG, unless the application wrapped that in a declared failure. The
 *       application's own {@code EOFException} or broken pipe is a 500.
 * </ul>
 *
 * @since 0.1.0
 */
public final class ProblemWriter {

    private final ProblemRenderer renderer;
    private final ErrorPages pages;
    private final ServletCors cors;
    private final Supplier<Optional<LocaleResolver>> locales;

    ProblemWriter(
            ProblemRenderer renderer, ErrorPages pages, ServletCors cors, Supplier<Optional<LocaleResolver>> locales) {
        this.renderer = renderer;
        this.pages = pages;
        this.cors = cors;
        this.locales = locales;
    }

    /**
     * Replaces whatever the response holds. A committed response is aborted, so that the client can tell that it
     * failed.
     */
    public void write(Object error, HttpServletRequest request, HttpServletResponse response) throws IOException {
        respond(decide(error, request), request, response);
    }

    /**
     * Returns the response for an {@code @ExceptionHandler} to return. It is a 400 with no body if the client has disconnected, or
     * if the response is committed, which is then aborted.
     */
    public ResponseEntity<byte[]> toEntity(Object error, HttpServletRequest request) {
        HttpServletResponse response =
                RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes current
                        ? current.getResponse()
                        : null;
        Outcome outcome = decide(error, request);
        ServletExchange exchange = new ServletExchange(request, response, locales);
        ResponseDisposition disposition = ResponseDisposition.settle(outcome, exchange, renderer);
        if (disposition != ResponseDisposition.ANSWER) {
            if (disposition == ResponseDisposition.TOO_LATE && response != null) {
                abort(request, response);
            } else if (disposition == ResponseDisposition.LAST_EVENT) {
                endStream(renderer.respond(outcome, exchange), exchange);
            }
            return ResponseEntity.badRequest().build();
        }
        if (response == null) {
            return renderer.respond(outcome, exchange).toEntity(null);
        }
        cors.apply(request, response);
        ProblemResponse problem = renderer.respond(outcome, exchange);
        RequestFailureState.of(request).prepared = true;
        ServletResponses.removeStaleHeaders(problem, response);
        return new ProblemEntity(problem.toEntity(response::addHeader));
    }

    /**
     * Returns the decision that the client gets for this error, without logging or writing anything. Unlike {@link Outcome#of}
     * it sees the request, which tells a client's bad form field or sort from a bug.
     */
    public Outcome decide(Object error, HttpServletRequest request) {
        DispatchedException dispatched = error instanceof Throwable caught
                ? RequestFailureState.of(request).behind(caught)
                : null;
        Object original = dispatched != null && dispatched.hasAStandIn() ? dispatched.exception() : error;
        return FailedRequestHolder.callWith(
                new ServletExchange(request, null, locales), () -> renderer.decide(original));
    }

    /** Whether the application has a page or a controller of its own for this failure. */
    boolean isClaimed(Outcome outcome, HttpServletRequest request) {
        return pages.hasPageFor(outcome, outcome.error(), request);
    }

    ErrorPages pages() {
        return pages;
    }

    void respond(Outcome outcome, HttpServletRequest request, HttpServletResponse response) throws IOException {
        prepare(outcome, outcome.error(), request, response).to(request, response);
    }

    /**
     * Reports the failure and sets its status, but writes nothing yet.
     *
     * @param thrown the error as the container would have got it
     */
    PreparedResponse prepare(Outcome outcome, Object thrown, HttpServletRequest request, HttpServletResponse response) {
        RequestFailureState state = RequestFailureState.of(request);
        PreparedResponse earlier = state.preparedFor(outcome);
        if (earlier != null) {
            return earlier;
        }
        ServletExchange exchange = new ServletExchange(request, response, locales);
        ResponseDisposition disposition = ResponseDisposition.settle(outcome, exchange, renderer);
        if (disposition == ResponseDisposition.TOO_LATE) {
            return ProblemWriter::abort;
        }
        if (disposition == ResponseDisposition.LAST_EVENT) {
            ProblemResponse problem = renderer.respond(outcome, exchange);
            return (from, to) -> endStream(problem, exchange);
        }
        if (disposition != ResponseDisposition.ANSWER) {
            if (!response.isCommitted()) {
                response.setStatus(HttpServletResponse.SC_BAD_REQUEST);
            }
            return (from, to) -> {};
        }
        state.prepared = true;
        cors.apply(request, response);
        ProblemResponse problem = renderer.respond(outcome, exchange);

        response.setStatus(problem.status());
        PreparedResponse direct = (from, to) -> send(problem, exchange, from, to);
        boolean claimed = pages.hasPageFor(outcome, thrown, request);
        return (from, to) -> {
            state.markSent(from);
            if (to.isCommitted()) {
                return; // an outer filter has responded meanwhile
            }
            if (claimed && from.getDispatcherType() != DispatcherType.ERROR) {
                ServletResponses.applyHeaders(problem, to);
                new ErrorPageDispatch(outcome, direct, problem.pageModel())
                        .send(pages.exceptionWithPage(outcome, thrown, from), from, to);
            } else {
                direct.to(from, to);
            }
        };
    }

    private void send(
            ProblemResponse problem,
            ServletExchange exchange,
            HttpServletRequest request,
            HttpServletResponse response) {
        try {
            ServletResponses.send(problem, request, response);
        } catch (IOException disconnected) {
            renderer.reportClientLeft(exchange);
        }
    }

    private void endStream(ProblemResponse problem, ServletExchange exchange) {
        RequestFailureState state = RequestFailureState.of(exchange.request());
        state.markSent(exchange.request());
        try {
            Objects.requireNonNull(state.eventStream).endWith(problem.body());
        } catch (IOException disconnected) {
            renderer.reportClientLeft(exchange);
        }
    }

    private static void abort(HttpServletRequest request, HttpServletResponse response) {
        if (!RequestFailureState.of(request).isSent()) {
            ResponseAborter.abortConnection(response);
        }
    }
}
