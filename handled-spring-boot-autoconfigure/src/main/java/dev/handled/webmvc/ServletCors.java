package dev.handled.webmvc;

import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.CorsConfigurationSource;
import org.springframework.web.cors.CorsUtils;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.handler.AbstractHandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;

/**
 * Applies the application's CORS rules to a problem. Spring applies them only once it has found a handler, and so not to a
 * 405, a rejected upload or what a filter refuses.
 */
final class ServletCors {

    private final ApplicationContext context;
    private final Supplier<List<HandlerMapping>> mappings;

    ServletCors(ApplicationContext context) {
        this.context = context;
        this.mappings = SingletonSupplier.of(() ->
                context.getBeanProvider(HandlerMapping.class).orderedStream().toList());
    }

    void apply(HttpServletRequest request, HttpServletResponse response) {
        try {
            if (CorsUtils.isCorsRequest(request)
                    && !CorsUtils.isPreFlightRequest(request)
                    && isOfThisServer(request)
                    && !response.containsHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN)) {
                rulesFor(new Probe(request)).ifPresent(rules -> permit(rules, request, response));
            }
        } catch (RuntimeException malformed) {
            LogFactory.getLog(ProblemWriter.class).debug("No CORS rules could be applied to a problem", malformed);
        }
    }

    /** A management port has rules of its own. */
    private boolean isOfThisServer(HttpServletRequest request) {
        return context instanceof WebApplicationContext web
                && request.getServletContext().equals(web.getServletContext());
    }

    private Optional<CorsConfiguration> rulesFor(HttpServletRequest probe) {
        ServletRequestPathUtils.parseAndCache(probe);
        // A handler's chain holds its annotation's rules, combined with those for its path.
        HandlerExecutionChain chain = handlerOf(probe);
        Stream<?> sources = chain != null
                ? chain.getInterceptorList().stream()
                : mappings.get().stream()
                        .flatMap(mapping -> Stream.ofNullable(
                                mapping instanceof AbstractHandlerMapping abstractMapping
                                        ? abstractMapping.getCorsConfigurationSource()
                                        : null));
        return sources.flatMap(source -> Stream.ofNullable(
                        source instanceof CorsConfigurationSource rules ? rules.getCorsConfiguration(probe) : null))
                .findFirst();
    }

    private @Nullable HandlerExecutionChain handlerOf(HttpServletRequest probe) {
        try {
            for (HandlerMapping mapping : mappings.get()) {
                HandlerExecutionChain chain = mapping.getHandler(probe);
                if (chain != null) {
                    return chain;
                }
            }
            return null;
        } catch (Exception noMatch) {
            return null;
        }
    }

    /** Spring's processor is not used: it would replace the problem with its own 403 for a refused origin. */
    private static void permit(CorsConfiguration rules, HttpServletRequest request, HttpServletResponse response) {
        String origin = rules.checkOrigin(request.getHeader(HttpHeaders.ORIGIN));
        if (origin == null || rules.checkHttpMethod(HttpMethod.valueOf(request.getMethod())) == null) {
            return;
        }
        response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, origin);
        if (!response.getHeaders(HttpHeaders.VARY).contains(HttpHeaders.ORIGIN)) {
            response.addHeader(HttpHeaders.VARY, HttpHeaders.ORIGIN);
        }
        if (Boolean.TRUE.equals(rules.getAllowCredentials())) {
            response.setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_CREDENTIALS, "true");
        }
        List<String> exposed = rules.getExposedHeaders();
        if (exposed != null && !exposed.isEmpty()) {
            response.addHeader(HttpHeaders.ACCESS_CONTROL_EXPOSE_HEADERS, String.join(", ", exposed));
        }
    }

    /** Lets the mappings look at the request without leaving their attributes on it, or reading its body. */
    private static final class Probe extends HttpServletRequestWrapper {

        private final Map<String, @Nullable Object> attributes = new HashMap<>();

        Probe(HttpServletRequest request) {
            super(request);
        }

        @Override
        public @Nullable Object getAttribute(String name) {
            return attributes.get(name);
        }

        @Override
        public void setAttribute(String name, @Nullable Object value) {
            attributes.put(name, value);
        }

        @Override
        public void removeAttribute(String name) {
            attributes.remove(name);
        }

        @Override
        public ServletInputStream getInputStream() throws IOException {
            throw new IOException("The body of a failed request is not read");
        }
    }
}
