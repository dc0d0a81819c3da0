package dev.handled.webmvc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Failures;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.web.servlet.support.ErrorPageFilter;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.filter.ShallowEtagHeaderFilter;
import org.springframework.web.servlet.HandlerExceptionResolver;

/** Filters that buffer the reply, or take a hand in a failure. */
class InterferingFiltersTest {

    @AutoClose
    private static final Apps APPS = new Apps(Failures.class, Meddlers.class);

    @RestController
    static class Meddlers {

        @Bean
        ShallowEtagHeaderFilter buffering() {
            return new ShallowEtagHeaderFilter();
        }

        @Bean
        FilterRegistrationBean<Filter> catching(HandlerExceptionResolver handlerExceptionResolver) {
            FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>((request, response, chain) -> {
                try {
                    chain.doFilter(request, response);
                } catch (ServletException failure) {
                    switch (String.valueOf(request.getParameter("then"))) {
                        case "resolve" ->
                            handlerExceptionResolver.resolveException(
                                    (HttpServletRequest) request, (HttpServletResponse) response, null, failure);
                        case "send" -> ((HttpServletResponse) response).sendError(500);
                        case "wrap" -> throw new IllegalStateException(failure);
                        default -> throw failure;
                    }
                }
            });
            registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
            return registration;
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void eachFailureIsOneProblemAndOneLogEntry(Stack stack) {
        App app = APPS.on(stack);
        for (String path : List.of(
                "/future/bug",
                "/controller/bug?then=resolve",
                "/controller/bug?then=send",
                "/controller/bug?then=wrap")) {
            assertOneLogged500(app, path);
        }
    }

    private static void assertOneLogged500(App app, String path) {
        try (Logs logs = new Logs()) {
            String id = app.get(path)
                    .isProblem(500, "internal")
                    .json()
                    .path("errorId")
                    .asString();
            assertThat(logs.only()).as(path).contains(id, "secret");
        }
    }

    /** What Boot registers in a WAR, in place of the container's error pages. */
    static class AsInAWar {

        @Bean
        ErrorPageFilter errorPageFilter() {
            return new ErrorPageFilter();
        }

        @Bean
        FilterRegistrationBean<ErrorPageFilter> errorPageFilterRegistration(ErrorPageFilter filter) {
            FilterRegistrationBean<ErrorPageFilter> registration = new FilterRegistrationBean<>(filter);
            registration.setOrder(filter.getOrder());
            registration.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.ASYNC);
            return registration;
        }
    }

    @Test
    void alsoBehindBootsErrorPageFilter() {
        try (App app = App.start(Stack.TOMCAT, Failures.class, AsInAWar.class)) {
            assertOneLogged500(app, "/controller/bug");
            assertOneLogged500(app, "/future/bug");
        }
    }
}
