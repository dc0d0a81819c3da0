package dev.handled.webmvc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.handled.http.ProblemCustomizer;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Failures;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.slf4j.MDC;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.HttpRequestMethodNotSupportedException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.context.support.AnnotationConfigWebApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.DelegatingWebMvcConfiguration;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** What the application did not declare passes its resolvers, interceptors and filters as it does without us. */
public class ExceptionPropagationTest {

    private static final List<String> SEEN = new CopyOnWriteArrayList<>();

    @AutoClose
    private static final Apps APPS = new Apps(Failures.class, Watchers.class, App.With.ACTUATOR, App.With.SECURITY);

    @RestController
    static class Watchers implements WebMvcConfigurer {

        @GetMapping("/slow")
        void slow() throws TimeoutException {
            throw new TimeoutException();
        }

        private static FilterRegistrationBean<Filter> at(int order, Filter filter) {
            FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(filter);
            registration.setOrder(order);
            return registration;
        }

        private static Filter transaction(String name) {
            return (request, response, chain) -> {
                try {
                    chain.doFilter(request, response);
                    SEEN.add(name + " commit"
                            + (request.getAttribute(DispatcherServlet.EXCEPTION_ATTRIBUTE) instanceof Exception e
                                    ? " despite " + e.getClass().getSimpleName()
                                    : ""));
                } catch (ServletException failure) {
                    SEEN.add(name + " rollback " + failure.getCause().getClass().getSimpleName());
                    throw failure;
                }
            };
        }

        @Bean
        FilterRegistrationBean<Filter> first() {
            return at(Ordered.HIGHEST_PRECEDENCE, transaction("first"));
        }

        @Bean
        FilterRegistrationBean<Filter> second() {
            return at(Ordered.HIGHEST_PRECEDENCE + 1, transaction("second"));
        }

        @Bean
        FilterRegistrationBean<Filter> third() {
            return at(Ordered.HIGHEST_PRECEDENCE + 2, transaction("third"));
        }

        @Bean
        Filter last() {
            return transaction("last");
        }

        @Bean
        FilterRegistrationBean<Filter> ownAnswer() {
            return at(Ordered.HIGHEST_PRECEDENCE, (request, response, chain) -> {
                try {
                    chain.doFilter(request, response);
                } catch (ServletException failure) {
                    if (request.getParameter("own") == null) {
                        throw failure;
                    }
                    ((HttpServletResponse) response).setStatus(418);
                    response.getWriter().write("own filter");
                }
            });
        }

        @Bean
        Filter tenant() {
            return (request, response, chain) -> {
                MDC.put("tenant", "acme");
                try {
                    chain.doFilter(request, response);
                } finally {
                    MDC.remove("tenant");
                }
            };
        }

        @Bean
        SecurityFilterChain open(HttpSecurity http) {
            return http.anonymous(anonymous -> anonymous.principal("guest")).build();
        }

        @Bean
        @RequestScope
        Basket basket() {
            return new Basket();
        }

        @Bean
        ProblemCustomizer surroundings(Basket basket) {
            return (outcome, exchange) -> exchange.requestHeader("X-Tell").isEmpty()
                    ? Map.of()
                    : Map.of(
                            "around",
                            MDC.get("tenant") + " " + basket.name() + " "
                                    + SecurityContextHolder.getContext()
                                            .getAuthentication()
                                            .getName());
        }

        @Override
        public void addInterceptors(InterceptorRegistry registry) {
            registry.addInterceptor(new HandlerInterceptor() {
                @Override
                public void afterCompletion(
                        HttpServletRequest request, HttpServletResponse response, Object handler, Exception error) {
                    SEEN.add("interceptor " + (error != null ? error.getClass().getSimpleName() : null));
                }
            });
        }
    }

    static class Basket {
        String name() {
            return "basket";
        }
    }

    private static void assertSeen(String... seen) {
        await().untilAsserted(() -> assertThat(SEEN).containsExactly(seen));
        SEEN.clear();
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void everyFilterRollsBackWhateverItsOrder(Stack stack) {
        App app = APPS.on(stack);
        SEEN.clear();
        Map.of("/controller/bug", "IllegalArgumentException", "/slow", "TimeoutException")
                .forEach((path, type) -> {
                    try (Logs logs = new Logs()) {
                        Answer answer = app.get(path);
                        assertSeen(
                                "interceptor " + type,
                                "last rollback " + type,
                                "third rollback " + type,
                                "second rollback " + type,
                                "first rollback " + type);
                        assertThat(logs.only())
                                .contains(answer.json().path("errorId").asString(), type);
                    }
                });
        assertThat(app.bean(MeterRegistry.class)
                        .get("http.server.requests")
                        .tags("uri", "/slow")
                        .timer()
                        .getId()
                        .getTag("status"))
                .isEqualTo("504");
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void aDeclaredExceptionShowsInTheDispatchersAttribute(Stack stack) {
        App app = APPS.on(stack);
        SEEN.clear();
        app.get("/controller/missing").isProblem(404, "order_missing");

        assertSeen(
                "interceptor null",
                "last commit despite OrderMissing",
                "third commit despite OrderMissing",
                "second commit despite OrderMissing",
                "first commit despite OrderMissing");
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void theOutermostFilterMayAnswerItself(Stack stack) {
        assertThat(APPS.on(stack).get("/controller/bug?own"))
                .extracting(Answer::status, Answer::body)
                .containsExactly(418, "own filter");
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void theAnswerIsMadeInTheSurroundingsOfTheFailure(Stack stack) {
        assertThat(APPS.on(stack).get("/controller/bug", "X-Tell", "yes").stableBody())
                .contains("'around':'acme basket guest'");
    }

    static class Resolvers implements WebMvcConfigurer {

        @Override
        public void extendHandlerExceptionResolvers(List<HandlerExceptionResolver> resolvers) {
            resolvers.add(1, effectiveFor(HttpRequestMethodNotSupportedException.class, 418));
        }

        @Bean
        HandlerExceptionResolver late() {
            return effectiveFor(TimeoutException.class, 419);
        }

        private static HandlerExceptionResolver effectiveFor(Class<?> type, int status) {
            return (request, response, handler, error) -> {
                if (!type.isInstance(error)) {
                    return null;
                }
                response.setStatus(status);
                return new ModelAndView();
            };
        }

        /** The usual way to bring a filter's exception to an advice. */
        @Bean
        Filter delegating(HandlerExceptionResolver handlerExceptionResolver) {
            return (request, response, chain) -> {
                String error = request.getParameter("delegate");
                if (error == null) {
                    chain.doFilter(request, response);
                } else {
                    handlerExceptionResolver.resolveException(
                            (HttpServletRequest) request,
                            (HttpServletResponse) response,
                            null,
                            error.equals("denial")
                                    ? new BadCredentialsException("secret")
                                    : (Exception) Failures.named(error));
                }
            };
        }

        @RestController
        static class Slow {
            @GetMapping("/slow")
            void slow() throws TimeoutException {
                throw new TimeoutException();
            }
        }
    }

    @Test
    void resolversKeepTheirPlacesAndAFilterThatDelegatesToThemGetsAnAnswer() throws Exception {
        try (App app = App.start(Stack.TOMCAT, Failures.class, Resolvers.class, Resolvers.Slow.class)) {
            assertThat(app.get("/json-only").status()).isEqualTo(418);
            assertThat(app.get("/slow").status()).isEqualTo(419);
            app.get("/?delegate=bug").isProblem(500, "internal");
            app.get("/?delegate=missing").isProblem(404, "order_missing");
            app.get("/?delegate=denial").isProblem(401, "unauthenticated");

            MockMvcTester noFilters =
                    MockMvcTester.create(MockMvcBuilders.webAppContextSetup((WebApplicationContext) app.context())
                            .build());
            assertThat(noFilters.get().uri("/slow")).hasStatus(419);
            assertThat(noFilters.get().uri("/controller/bug"))
                    .hasStatus(500)
                    .hasContentType(MediaType.APPLICATION_PROBLEM_JSON);
        }
    }

    @RestControllerAdvice
    static class Elsewhere {
        @ExceptionHandler({IllegalArgumentException.class, Failures.OrderMissing.class})
        ResponseEntity<String> own() {
            return ResponseEntity.status(418).body("own advice");
        }
    }

    @Test
    void anAdviceInAParentContextWins() {
        try (AnnotationConfigApplicationContext parent = new AnnotationConfigApplicationContext(Elsewhere.class);
                App app = App.start(Stack.TOMCAT, parent, Failures.class)) {
            assertOnlyItsOwnAreTaken(app, "");
        }
    }

    public static class SecondDispatcher {
        @Bean
        ServletRegistrationBean<DispatcherServlet> second() {
            AnnotationConfigWebApplicationContext own = new AnnotationConfigWebApplicationContext();
            own.register(DelegatingWebMvcConfiguration.class, Failures.Controller.class, Elsewhere.class);
            ServletRegistrationBean<DispatcherServlet> servlet =
                    new ServletRegistrationBean<>(new DispatcherServlet(own), "/second/*");
            servlet.setLoadOnStartup(1);
            return servlet;
        }
    }

    @Test
    void soDoesOneOfASecondDispatcherServlet() {
        try (App app = App.start(Stack.TOMCAT, Failures.class, SecondDispatcher.class)) {
            assertOnlyItsOwnAreTaken(app, "/second");
            app.get("/controller/bug").isProblem(500, "internal");
        }
    }

    private static void assertOnlyItsOwnAreTaken(App app, String servlet) {
        assertThat(app.get(servlet + "/controller/bug").body()).isEqualTo("own advice");
        assertThat(app.get(servlet + "/controller/missing").body()).isEqualTo("own advice");
        try (Logs logs = new Logs()) {
            app.get(servlet + "/controller/quota").isProblem(429, "rate_limited");
            app.get(servlet + "/controller/eof").isProblem(500, "internal");
            app.get(servlet + "/json-only").isProblem(405, "method_not_allowed");
            await().untilAsserted(() -> assertThat(logs.lines()).hasSize(3));
        }
    }
}
