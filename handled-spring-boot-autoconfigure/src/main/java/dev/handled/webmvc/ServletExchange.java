package dev.handled.webmvc;

import dev.handled.http.ProblemExchange;
import dev.handled.internal.http.AdapterExchange;
import io.micrometer.observation.Observation;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.filter.ServerHttpObservationFilter;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.LocaleResolver;
import org.springframework.web.servlet.function.HandlerFunction;

/** Shows a servlet request as the client sent it, also after a forward or an error dispatch. */
record ServletExchange(
        HttpServletRequest request, @Nullable HttpServletResponse response, Supplier<Optional<LocaleResolver>> locales)
        implements ProblemExchange, AdapterExchange {

    private static final boolean SPRING_7_1 = ClassUtils.hasMethod(
            ServerHttpObservationFilter.class, "recordHandledException", HttpServletRequest.class, Throwable.class);

    /** Spring 7.0 offers only the observation's context, whose error does not reach the span. */
    private static final String OBSERVATION = ServerHttpObservationFilter.class.getName() + ".observation";

    @Override
    public String method() {
        return request.getAttribute("jakarta.servlet.error.method") instanceof String original
                ? original
                : request.getMethod();
    }

    @Override
    public String path() {
        if (request.getDispatcherType() != DispatcherType.REQUEST) {
            for (String name : List.of(RequestDispatcher.ERROR_REQUEST_URI, RequestDispatcher.FORWARD_REQUEST_URI)) {
                if (request.getAttribute(name) instanceof String original) {
                    return original;
                }
            }
        }
        return Objects.requireNonNullElse(request.getRequestURI(), "/");
    }

    @Override
    public String url() {
        String current = request.getRequestURL().toString(); // after a forward it has another path
        int path = current.indexOf('/', current.indexOf("://") + 3);
        return (path < 0 ? current : current.substring(0, path)) + path();
    }

    @Override
    public Optional<String> queryString() {
        return Optional.ofNullable(
                request.getAttribute(RequestDispatcher.FORWARD_QUERY_STRING) instanceof String original
                        ? original
                        : request.getQueryString());
    }

    @Override
    public Optional<String> route() {
        return Optional.ofNullable(request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE))
                .map(Object::toString);
    }

    @Override
    public Locale locale() {
        DispatchedException dispatched = RequestFailureState.of(request).dispatched;
        return locales.get()
                .map(resolver -> resolver.resolveLocale(dispatched != null ? dispatched.request() : request))
                .orElseGet(request::getLocale);
    }

    @Override
    public void noteTranslation(Locale language) {
        RequestFailureState.of(request).translation = language;
    }

    @Override
    public Optional<Locale> translation() {
        return Optional.ofNullable(RequestFailureState.of(request).translation);
    }

    @Override
    public Optional<String> requestHeader(String name) {
        return Optional.ofNullable(request.getHeader(name));
    }

    @Override
    public Optional<String> responseHeader(String name) {
        return Optional.ofNullable(response != null ? response.getHeader(name) : null);
    }

    @Override
    public Optional<? extends Observation.Context> observation() {
        return ServerHttpObservationFilter.findObservationContext(request);
    }

    @Override
    public boolean isCommitted() {
        return response != null && response.isCommitted();
    }

    /**
     * The handler is known before the interceptors run. Spring's adapters set up the async request only after them, just
     * before they call a controller method or a handler function. Any other servlet is assumed to have begun.
     */
    @Override
    public boolean reachedHandler() {
        Object handler = handler();
        if (handler instanceof HandlerMethod || handler instanceof HandlerFunction) {
            return WebAsyncUtils.getAsyncManager(request).getAsyncWebRequest() != null;
        }
        String servlet = request.getHttpServletMapping().getServletName();
        return handler != null || (StringUtils.hasText(servlet) && !servlet.equals("dispatcherServlet"));
    }

    @Override
    public boolean gaveUpOnACall() {
        return gaveUpOnACall(request);
    }

    static boolean gaveUpOnACall(HttpServletRequest request) {
        return request.getAttribute(GAVE_UP_ON_A_CALL) instanceof AtomicBoolean gaveUp && gaveUp.get();
    }

    @Override
    public boolean isClosedOnNetty() {
        return false;
    }

    @Override
    public boolean canEndWithAnEvent() {
        EventStream stream = RequestFailureState.of(request).eventStream;
        return stream != null && stream.isBetweenEvents();
    }

    @Override
    public boolean isOpenEnded() {
        return RequestFailureState.of(request).emitterTimedOut
                || (response != null
                        && StringUtils.startsWithIgnoreCase(
                                response.getContentType(), MediaType.TEXT_EVENT_STREAM_VALUE));
    }

    @Override
    public void markSpan(@Nullable Throwable fault) {
        if (fault == null
                || request.getDispatcherType() == DispatcherType.ERROR
                || observation().filter(context -> context.getError() == null).isEmpty()) {
            return;
        }
        if (SPRING_7_1) {
            ServerHttpObservationFilter.recordHandledException(request, fault);
        } else if (request.getAttribute(OBSERVATION) instanceof Observation observation) {
            observation.error(fault);
        }
    }

    @Override
    public @Nullable String reactiveId() {
        return null;
    }

    /** A container makes no difference between the query and a form. */
    @Override
    public Map<String, List<String>> query() {
        Map<String, List<String>> all = new LinkedHashMap<>();
        try {
            request.getParameterMap().forEach((name, values) -> all.put(name, Arrays.asList(values)));
        } catch (RuntimeException unreadable) {
            return Map.of();
        }
        return all;
    }

    @Override
    public Map<String, List<String>> fields() {
        return query();
    }

    @Override
    public @Nullable Object handler() {
        return request.getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE);
    }
}
