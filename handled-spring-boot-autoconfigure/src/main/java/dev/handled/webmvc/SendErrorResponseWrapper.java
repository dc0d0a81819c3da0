package dev.handled.webmvc;

import dev.handled.Handleable;
import dev.handled.http.HttpFailures;
import dev.handled.internal.adapter.SecurityRefusal;
import dev.handled.internal.http.SecurityFailures;
import dev.handled.internal.http.UserLookupFailures;
import dev.handled.internal.model.RetryHeadersSetting;
import dev.handled.internal.model.RetrySignal;
import dev.handled.outcome.Outcome;
import dev.handled.property.PublicMessage;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerMapping;

/**
 * Responds to {@code sendError} immediately. That saves a second dispatch, keeps the failure within the request's
 * trace, and gives the same response under MockMvc, which has no error dispatch.
 */
final class SendErrorResponseWrapper extends HttpServletResponseWrapper {

    private final HttpServletRequest request;
    private final HttpServletResponse original;
    private final ProblemWriter writer;
    private boolean challenged;
    private boolean bodyStarted;
    private boolean errorSent;
    private volatile @Nullable Thread inChain;
    private @Nullable PreparedResponse held;

    SendErrorResponseWrapper(HttpServletRequest request, HttpServletResponse response, ProblemWriter writer) {
        super(response);
        this.request = request;
        this.original = response;
        this.writer = writer;
    }

    HttpServletResponse unwatched() {
        return original;
    }

    /**
     * Runs the rest of the chain, then writes a deferred problem. If the chain throws, its exception is used instead.
     */
    void watch(FilterChain chain, HttpServletRequest current, HttpServletResponse passed)
            throws IOException, ServletException {
        held = null;
        inChain = Thread.currentThread();
        try {
            chain.doFilter(current, passed);
        } finally {
            inChain = null;
        }
        if (held != null) {
            held.to(current, original);
        }
        fillBareChallenge();
        RequestFailureState state = RequestFailureState.find(request);
        // Form login, which redirects, logs the exception itself.
        if (state != null && (state.leftToSecurity || getStatus() >= 400)) {
            UserLookupFailures.logIfOne(state.authenticationFailure);
        }
    }

    @Override
    public boolean isCommitted() {
        return errorSent || super.isCommitted();
    }

    @Override
    public void flushBuffer() throws IOException {
        if (!errorSent) {
            super.flushBuffer();
        }
    }

    @Override
    public void sendError(int status) throws IOException {
        if (!respond(status, null)) {
            super.sendError(status);
        }
    }

    @Override
    public void sendError(int status, @Nullable String message) throws IOException {
        if (!respond(status, message)) {
            super.sendError(status, message);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean respond(int status, @Nullable String message) throws IOException {
        // For a forward or an include Tomcat inserts its own wrapper under this one, which handles the call.
        if (getResponse() != original
                || status < 400
                || status > 999
                || isCommitted()
                || RequestFailureState.of(request).isSent()) {
            return false;
        }
        Outcome outcome = outcomeOf(HttpStatusCode.valueOf(status), message);
        if (outcome == null) {
            return false;
        }
        errorSent = true;
        if (status == 500 && inChain == Thread.currentThread() && !request.isAsyncStarted() && isJersey()) {
            ThreadContextSnapshot context = new ThreadContextSnapshot(request, this);
            held = (from, to) -> context.around(() -> writer.prepare(outcome, outcome.error(), from, to))
                    .to(from, to);
            RequestFailureState.of(request).markSent(request);
            setStatus(status);
            return true;
        }
        RequestFailureState state = RequestFailureState.of(request);
        Supplier<PreparedResponse> prepare = () -> writer.prepare(outcome, outcome.error(), request, original);
        // A handler's denial has passed the application's filters by now, which have cleared their MDC.
        (state.leftToSecurity && state.dispatched != null ? state.dispatched.inContext(prepare) : prepare.get())
                .to(request, original);
        if (!original.isCommitted()) {
            original.flushBuffer();
        }
        return true;
    }

    /** Jersey throws the exception right after its {@code sendError}, and one failure must be reported once. */
    private static boolean isJersey() {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame ->
                        frame.getClassName().startsWith("org.glassfish.jersey.servlet.internal.ResponseWriter")));
    }

    /**
     * Returns null where the application has an error page, which then gets the message as it does without the starter.
     */
    private @Nullable Outcome outcomeOf(HttpStatusCode status, @Nullable String message) {
        RequestFailureState state = RequestFailureState.of(request);
        Throwable denial = state.authenticationFailure;
        Outcome ofLookup = denial != null && UserLookupFailures.isOne(denial) ? writer.decide(denial, request) : null;
        if (ofLookup != null && !UserLookupFailures.isOne(ofLookup.error())) {
            state.authenticationFailure = null;
            setHeader(HttpHeaders.WWW_AUTHENTICATE, null);
            return ofLookup; // an outage
        }
        Outcome bare = writer.decide(status, request);
        if (writer.isClaimed(bare, request)) {
            return null;
        }
        // A resolver or an @ExceptionHandler of the application's may come here for an exception that says more.
        DispatchedException dispatched = state.dispatched;
        Outcome thrown = dispatched != null ? dispatched.outcome(writer) : null;
        if (thrown != null && thrown.status() == status.value()) {
            return HttpFailures.forSecurity(thrown).isEmpty() ? thrown : refusal(status, thrown);
        }
        if (denial != null) {
            return refusal(status, writer.decide(denial, request));
        }
        if (message != null
                && request.getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE)
                        instanceof HandlerMethod handler) {
            ResponseStatus declared = handler.getMethodAnnotation(ResponseStatus.class);
            if (declared != null && declared.code().value() == status.value() && message.equals(declared.reason())) {
                return writer.decide((Handleable) () -> List.of(status, new PublicMessage(message)), request);
            }
        }
        boolean refused = status.value() == 401 || status.value() == 403 || challenged;
        return refused && isFromAFilter() ? refusal(status, null) : bare;
    }

    private Outcome refusal(HttpStatusCode status, @Nullable Outcome denial) {
        Function<Object, Outcome> decider = error -> writer.decide(error, request);
        return decider.apply(
                SecurityRefusal.of(status, denial, decider, new ServletExchange(request, original, Optional::empty)));
    }

    private boolean isFromAFilter() {
        return request.getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE) == null
                || RequestFailureState.of(request).leftToSecurity;
    }

    /** A controller that passes on a failed call's status by hand must stop its callers' retries, as a problem would. */
    @Override
    public void setStatus(int status) {
        super.setStatus(status);
        if (RetrySignal.isInvitedBy(status)
                && ServletExchange.gaveUpOnACall(request)
                && !RequestFailureState.of(request).prepared
                && request.getAttribute(DispatcherServlet.WEB_APPLICATION_CONTEXT_ATTRIBUTE)
                        instanceof BeanFactory beans
                && RetryHeadersSetting.isOn(beans)) {
            setHeader(RetrySignal.SHOULD_RETRY_HEADER, "false");
            setHeader(RetrySignal.SCOPE_HEADER, request.getRequestURI().split(";", 2)[0]);
        }
    }

    @Override
    public void addHeader(String name, @Nullable String value) {
        challenged |= HttpHeaders.WWW_AUTHENTICATE.equals(name);
        super.addHeader(name, value);
    }

    /** Spring Security's bearer token handlers set a status and a challenge, and write no body. HTTP Basic gives a script only the status. */
    private void fillBareChallenge() throws IOException {
        if (bodyStarted || getStatus() < 400 || isCommitted() || request.isAsyncStarted()) {
            return;
        }
        if (request.getAttribute(SecurityFailures.REFUSED_SCRIPT) != null
                || (challenged
                        && isFromAFilter()
                        && StringUtils.startsWithIgnoreCase(getHeader(HttpHeaders.WWW_AUTHENTICATE), "Bearer"))) {
            respond(getStatus(), null);
        }
    }

    // A container ignores what is written after sendError, and callers rely on that.

    @Override
    public ServletOutputStream getOutputStream() throws IOException {
        bodyStarted = true;
        return errorSent ? new DiscardingOutputStream() : super.getOutputStream();
    }

    @Override
    public PrintWriter getWriter() throws IOException {
        bodyStarted = true;
        return errorSent ? new PrintWriter(Writer.nullWriter()) : super.getWriter();
    }
}
