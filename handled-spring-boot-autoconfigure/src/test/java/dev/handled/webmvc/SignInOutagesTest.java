package dev.handled.webmvc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.HttpStatusEntryPoint;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** A {@code UserDetailsService} that throws. The first path segment picks the way to sign in. */
class SignInOutagesTest {

    @AutoClose
    private static final Apps APPS = new Apps(App.With.SECURITY, Login.class, Rules.class, ReactiveRules.class);

    @AutoClose
    private static final Apps WITHOUT_A_MANAGER = new Apps(App.With.SECURITY, Users.class, Rules.class);

    private static UserDetails load(String name) {
        switch (name) {
            case "outage" ->
                new JdbcTemplate(new DriverManagerDataSource(
                                Stub.closedUrl().replace("http", "jdbc:postgresql") + "/users"))
                        .execute("select 1");
            case "missing" ->
                throw Problem.of(ErrorKind.NOT_FOUND).code("secret").toException();
            case "bug" -> throw new IllegalStateException("secret\nforged");
            default -> {}
        }
        return User.withUsername(name).password("{noop}other").build();
    }

    static class Users {
        @Bean
        UserDetailsService users() {
            return SignInOutagesTest::load;
        }
    }

    @RestController
    static class Login {
        /** Built by hand, so it publishes no events. */
        private static final AuthenticationManager MANAGER =
                new ProviderManager(new DaoAuthenticationProvider(SignInOutagesTest::load));

        @Bean
        AuthenticationManager manager() {
            return MANAGER;
        }

        @GetMapping("/controller/{name}")
        void login(@PathVariable String name) {
            MANAGER.authenticate(UsernamePasswordAuthenticationToken.unauthenticated(name, "pw"));
        }
    }

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class Rules {
        @Bean
        @Order(1)
        SecurityFilterChain own(HttpSecurity http) {
            return http.securityMatcher("/own/**")
                    .httpBasic(
                            basic -> basic.authenticationEntryPoint(new HttpStatusEntryPoint(HttpStatus.UNAUTHORIZED)))
                    .build();
        }

        @Bean
        SecurityFilterChain basic(HttpSecurity http) {
            return http.httpBasic(Customizer.withDefaults()).build();
        }
    }

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class ReactiveRules {
        @Bean
        SecurityWebFilterChain basic(ServerHttpSecurity http) {
            return http.authenticationManager(Mono::just)
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }
    }

    private static Answer signIn(App app, String way, String name) {
        return way.equals("controller")
                ? app.get("/controller/" + name)
                : app.get("/" + way + "/x", "Authorization", "Basic " + HttpHeaders.encodeBasicAuth(name, "pw", null));
    }

    static Stream<Arguments> ways() {
        return Stream.of(
                arguments(APPS.on(Stack.TOMCAT), "basic"),
                arguments(WITHOUT_A_MANAGER.on(Stack.TOMCAT), "basic"),
                arguments(APPS.on(Stack.TOMCAT), "controller"),
                arguments(APPS.on(Stack.NETTY), "controller"));
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("ways")
    void anOutageIsALogged503(App app, String way) {
        try (Logs logs = new Logs()) {
            Answer answer = signIn(app, way, "outage").isProblem(503, "unavailable");

            assertThat(answer.header("WWW-Authenticate")).isEmpty();
            assertThat(logs.only()).startsWith("WARN").contains("503 unavailable", "CannotGetJdbcConnectionException");
        }
    }

    /** On WebFlux, Security itself makes these a 500. */
    static Stream<Arguments> servletWays() {
        return ways().limit(3);
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("servletWays")
    void anyOtherExceptionLooksLikeAWrongPasswordAndIsLogged(App app, String way) {
        Answer wrong = signIn(app, way, "ada");
        for (String name : List.of("missing", "bug")) {
            try (Logs logs = new Logs()) {
                Answer answer = signIn(app, way, name).isProblem(401, "unauthorized");

                assertThat(answer.body()).isEqualTo(wrong.body().replace("ada", name));
                assertThat(answer.header("WWW-Authenticate")).isEqualTo(wrong.header("WWW-Authenticate"));
                await().untilAsserted(() -> assertThat(logs.lines())
                        .filteredOn(line -> !line.startsWith("DEBUG"))
                        .singleElement()
                        .asString()
                        .startsWith("WARN")
                        .contains("SignInOutagesTest.load")
                        .doesNotContain("\nforged"));
            }
        }
    }

    @Test
    void theApplicationsOwnEntryPointRespondsAndTheCauseIsLogged() {
        App app = APPS.on(Stack.TOMCAT);
        try (Logs logs = new Logs()) {
            assertThat(signIn(app, "own", "ada").status()).isEqualTo(401);
            assertThat(signIn(app, "own", "outage").status()).isEqualTo(401);

            assertThat(logs.only()).startsWith("WARN").contains("CannotGetJdbcConnectionException");
        }
    }
}
