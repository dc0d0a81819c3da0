package dev.handled.comparison;

import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.handled.testing.App;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.trace.ReadWriteSpan;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.data.SpanData;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.web.server.WebFilter;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Watches an application from inside, one request at a time. */
@Configuration(proxyBeanMethods = false)
class Witness {

    static final List<String> SAW = new CopyOnWriteArrayList<>();

    private static final List<SpanData> SPANS = new CopyOnWriteArrayList<>();
    private static final AtomicInteger IN_FILTERS = new AtomicInteger();

    static Seen of(App app, Call call) {
        SAW.clear();
        SPANS.clear();
        Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
        ListAppender<ILoggingEvent> logged = new ListAppender<>();
        logged.list = new CopyOnWriteArrayList<>();
        logged.start();
        root.addAppender(logged);
        try {
            HttpResponse<InputStream> reply = App.CLIENT.send(call.to(app), HttpResponse.BodyHandlers.ofInputStream());
            String body = read(reply.body());
            await().pollInterval(Duration.ofMillis(10))
                    .during(Duration.ofMillis(40))
                    .until(() -> IN_FILTERS.get() == 0 && !SPANS.isEmpty());
            Map<String, List<String>> headers = new TreeMap<>();
            reply.headers()
                    .map()
                    .forEach((name, values) -> headers.put(
                            name, values.stream().map(Witness::stable).toList()));
            headers.remove("date");
            headers.computeIfPresent(
                    "content-length", (name, values) -> body.equals(stable(body)) ? values : List.of("varies"));
            headers.computeIfPresent(
                    "allow",
                    (name, values) ->
                            Stream.of(values.get(0).split(", ?")).sorted().toList());
            return new Seen(
                    reply.statusCode(), headers, stable(body), lines(logged.list), failures(), List.copyOf(SAW));
        } catch (IOException | InterruptedException failure) {
            throw new IllegalStateException(call.toString(), failure);
        } finally {
            root.detachAppender(logged);
        }
    }

    private static String read(InputStream body) {
        try (body) {
            return new String(body.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException cut) {
            return Seen.BROKEN_OFF;
        }
    }

    /** Takes out what differs from run to run: ports, times and ids. */
    private static String stable(String text) {
        return text.replaceAll("127\\.0\\.0\\.1:\\d+", "host")
                .replaceAll("SESSION(ID)?=[^;]+", "SESSION=id")
                .replaceAll("INTERNAL_ERROR for [-\\w]+", "INTERNAL_ERROR")
                .replaceAll("\"(timestamp|requestId)\":\"[^\"]+\"", "\"$1\":0");
    }

    private static List<String> lines(List<ILoggingEvent> events) {
        return events.stream()
                .filter(event -> event.getLevel().isGreaterOrEqual(Level.WARN)
                        || event.getLoggerName().startsWith("dev.handled"))
                .map(event -> event.getLoggerName().replaceAll("\\[Tomcat-?\\d*]", "[Tomcat]") + " " + event.getLevel())
                .toList();
    }

    private static List<String> failures() {
        SpanData span = SPANS.get(0);
        return span.getStatus().getStatusCode() != StatusCode.ERROR
                ? List.of()
                : span.getEvents().stream()
                        .map(event -> event.getAttributes().get(AttributeKey.stringKey("exception.type")))
                        .toList();
    }

    private static String name(Throwable failure) {
        return failure == null
                ? "nothing"
                : NestedExceptionUtils.getMostSpecificCause(failure).getClass().getSimpleName();
    }

    @Bean
    SpanProcessor serverSpans() {
        return new SpanProcessor() {
            @Override
            public void onStart(Context parent, ReadWriteSpan span) {}

            @Override
            public boolean isStartRequired() {
                return false;
            }

            @Override
            public void onEnd(ReadableSpan span) {
                if (span.getKind() == SpanKind.SERVER) {
                    SPANS.add(span.toSpanData());
                }
            }

            @Override
            public boolean isEndRequired() {
                return true;
            }
        };
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class Servlet implements WebMvcConfigurer {

        @Bean
        FilterRegistrationBean<Filter> outermost() {
            return watching("outer", Ordered.HIGHEST_PRECEDENCE);
        }

        @Bean
        FilterRegistrationBean<Filter> innermost() {
            return watching("inner", 0);
        }

        private static FilterRegistrationBean<Filter> watching(String place, int order) {
            FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>((request, response, chain) -> {
                IN_FILTERS.incrementAndGet();
                Exception thrown = null;
                try {
                    chain.doFilter(request, response);
                } catch (IOException | ServletException | RuntimeException failure) {
                    thrown = failure;
                    throw failure;
                } finally {
                    SAW.add(request.getDispatcherType() + " " + place + " filter: " + name(thrown));
                    IN_FILTERS.decrementAndGet();
                }
            });
            registration.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
            registration.setOrder(order);
            return registration;
        }

        @Override
        public void addInterceptors(InterceptorRegistry registry) {
            registry.addInterceptor(new HandlerInterceptor() {
                @Override
                public void afterCompletion(
                        HttpServletRequest request, HttpServletResponse response, Object handler, Exception error) {
                    SAW.add(request.getDispatcherType() + " interceptor: " + name(error));
                }
            });
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class Reactive {

        @Bean
        @Order(Ordered.HIGHEST_PRECEDENCE)
        WebFilter outermost() {
            return watching("outer");
        }

        @Bean
        @Order(0)
        WebFilter innermost() {
            return watching("inner");
        }

        private static WebFilter watching(String place) {
            return (exchange, chain) -> chain.filter(exchange)
                    .doOnSuccess(done -> SAW.add(place + " filter: nothing"))
                    .doOnError(failure -> SAW.add(place + " filter: " + name(failure)));
        }
    }
}
