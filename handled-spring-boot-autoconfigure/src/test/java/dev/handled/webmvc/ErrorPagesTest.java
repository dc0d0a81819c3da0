package dev.handled.webmvc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Failures;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.web.error.ErrorPage;
import org.springframework.boot.web.error.ErrorPageRegistrar;
import org.springframework.boot.webmvc.autoconfigure.error.ErrorViewResolver;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.ModelAndView;

/** The application's error pages, which are reached through the container's error dispatch. */
class ErrorPagesTest {

    private static final String[] BROWSER = {"Accept", "text/html"};

    @RestController
    static class Pages {

        @Bean
        ErrorViewResolver byPath() {
            return (request, status, model) -> !model.get("path").toString().startsWith("/controller/")
                    ? null
                    : new ModelAndView((ignored, again, response) ->
                            response.getWriter().write("page for " + status.value() + " " + model.get("path")));
        }

        @Bean
        ErrorPageRegistrar slowPage() {
            return registry -> registry.addErrorPages(new ErrorPage(TimeoutException.class, "/sorry"));
        }

        @GetMapping("/slow")
        void slow() throws TimeoutException {
            throw new TimeoutException();
        }

        @GetMapping("/sorry")
        String sorry(HttpServletRequest request) {
            return "sorry " + request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void aViewResolverGetsItsModelAndAnExceptionItsPage(Stack stack) {
        try (App app = App.start(stack, Failures.class, Pages.class);
                Logs logs = new Logs()) {
            assertThat(Stream.of("/controller/missing", "/controller/bug", "/slow")
                            .map(path -> app.get(path, BROWSER)))
                    .extracting(Answer::status, Answer::body)
                    .containsExactly(
                            tuple(404, "page for 404 /controller/missing"),
                            tuple(500, "page for 500 /controller/bug"),
                            tuple(504, "sorry 504"));
            app.get("/filter/quota", BROWSER).isProblem(429, "rate_limited");
            app.get("/send-error/410", BROWSER).isProblem(410, "gone");
            assertThat(logs.lines())
                    .filteredOn(line -> line.contains("failed with"))
                    .hasSize(5);
        }
    }

    static class GuardedErrorPath {
        @Bean
        SecurityFilterChain rules(HttpSecurity http, Environment environment) {
            http.authorizeHttpRequests(rules -> rules.requestMatchers("/error", "/closed")
                    .hasRole("ADMIN")
                    .anyRequest()
                    .permitAll());
            return environment.containsProperty("form")
                    ? http.formLogin(Customizer.withDefaults()).build()
                    : http.httpBasic(Customizer.withDefaults()).build();
        }
    }

    @ParameterizedTest
    @CsvSource({"TOMCAT, basic", "JETTY, basic", "TOMCAT, form", "JETTY, form"})
    void whereSecurityDeniesThePageTheProblemIsSent(Stack stack, String login) {
        try (App app = App.start(
                stack,
                App.With.SECURITY,
                Failures.class,
                GuardedErrorPath.class,
                login + "=on",
                "spring.web.resources.static-locations=classpath:/pages/")) {
            try (Logs logs = new Logs()) {
                assertThat(app.get("/nowhere", BROWSER)
                                .isProblem(404, "not_found")
                                .response()
                                .headers()
                                .map())
                        .doesNotContainKeys("www-authenticate", "location");
                assertThat(logs.only()).contains("404");
            }
            assertThat(app.get("/controller/quota", BROWSER)
                            .isProblem(429, "rate_limited")
                            .header("Retry-After"))
                    .containsExactly("30");
            app.get("/send-error/410", BROWSER).isProblem(410, "gone");

            Answer closed = app.get("/closed", BROWSER);
            assertThat(closed.header(login.equals("form") ? "Location" : "WWW-Authenticate"))
                    .hasSize(1);
            assertThat(closed.status()).isEqualTo(login.equals("form") ? 302 : 401);
            assertThat(closed.body()).doesNotContain("Our own page");
        }
    }
}
