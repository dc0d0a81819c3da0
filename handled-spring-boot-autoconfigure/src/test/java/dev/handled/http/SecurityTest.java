package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Handle;
import dev.handled.Result;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.PublicMessage;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Failures;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import jakarta.servlet.Filter;
import java.io.EOFException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.method.configuration.EnableReactiveMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatchers;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/** Spring Security decides; we only give its default replies a body. The first path segment picks a filter chain. */
class SecurityTest {

    private static final String[] BASIC = {"Authorization", "Basic " + HttpHeaders.encodeBasicAuth("user", "pw", null)};
    private static final String[] BEARER = {"Authorization", "Bearer good"};

    @AutoClose
    private static final Apps APPS = new Apps(
            App.With.SECURITY,
            Failures.class,
            Api.class,
            Servlet.class,
            Reactive.class,
            "handled.mappings[0].exception=org.springframework.security.authentication.BadCredentialsException",
            "handled.mappings[0].status=401",
            "handled.mappings[0].code=wrong_password");

    @RestController
    @RequestMapping("/{chain}")
    static class Api {

        @GetMapping("/method")
        @PreAuthorize("hasRole('ADMIN')")
        public Mono<String> method() {
            return Mono.just("secret");
        }

        @GetMapping("/wrapped")
        public String wrapped() {
            throw new IllegalStateException(new AccessDeniedException("secret"));
        }

        @GetMapping("/returned")
        public Result<String, Exception> returned() {
            return Result.err(new AccessDeniedException("secret"));
        }

        @GetMapping("/eof")
        public String eof() {
            throw new AccessDeniedException("secret", new EOFException());
        }

        @GetMapping("/hidden")
        public String hidden() {
            throw Problem.of(ErrorKind.NOT_FOUND).toException(new AccessDeniedException("secret"));
        }

        @GetMapping("/sign-in")
        public String signIn() {
            throw new BadCredentialsException("secret");
        }

        @GetMapping("/own-401")
        public ResponseEntity<Void> own() {
            return ResponseEntity.status(401)
                    .header("WWW-Authenticate", "Bearer")
                    .build();
        }
    }

    private static Jwt decode(String token) {
        if (!token.equals("good")) {
            throw new BadJwtException("expired");
        }
        return Jwt.withTokenValue(token).header("alg", "none").subject("user").build();
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @EnableMethodSecurity
    static class Servlet {

        private static HttpSecurity rules(HttpSecurity http, String... paths) {
            return http.securityMatcher(paths)
                    .authorizeHttpRequests(rules -> rules.requestMatchers("/*/rule", "/error")
                            .hasRole("ADMIN")
                            .anyRequest()
                            .permitAll());
        }

        @Bean
        InMemoryUserDetailsManager users() {
            return new InMemoryUserDetailsManager(user());
        }

        @Bean
        SecurityFilterChain basic(HttpSecurity http) {
            return rules(http, "/basic/**", "/error", "/filter/**", "/send-error/**")
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }

        @Bean
        SecurityFilterChain bearer(HttpSecurity http) {
            return rules(http, "/bearer/**")
                    .oauth2ResourceServer(server -> server.jwt(jwt -> jwt.decoder(SecurityTest::decode)))
                    .build();
        }

        @Bean
        SecurityFilterChain form(HttpSecurity http) {
            return rules(http, "/form/**").formLogin(Customizer.withDefaults()).build();
        }

        @Bean
        SecurityFilterChain own(HttpSecurity http) {
            return rules(http, "/own/**")
                    .exceptionHandling(handling ->
                            handling.authenticationEntryPoint((request, response, error) -> response.setStatus(401)))
                    .build();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    @EnableReactiveMethodSecurity
    static class Reactive {

        private static ServerHttpSecurity rules(ServerHttpSecurity http, String... paths) {
            return http.securityMatcher(ServerWebExchangeMatchers.pathMatchers(paths))
                    .authorizeExchange(rules -> rules.pathMatchers("/*/rule")
                            .hasRole("ADMIN")
                            .anyExchange()
                            .permitAll());
        }

        @Bean
        MapReactiveUserDetailsService users() {
            return new MapReactiveUserDetailsService(user());
        }

        @Bean
        SecurityWebFilterChain basic(ServerHttpSecurity http) {
            return rules(http, "/basic/**", "/filter/**")
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }

        @Bean
        SecurityWebFilterChain bearer(ServerHttpSecurity http) {
            return rules(http, "/bearer/**")
                    .oauth2ResourceServer(server ->
                            server.jwt(jwt -> jwt.jwtDecoder(token -> Mono.fromSupplier(() -> decode(token)))))
                    .build();
        }

        @Bean
        SecurityWebFilterChain form(ServerHttpSecurity http) {
            return rules(http, "/form/**").formLogin(Customizer.withDefaults()).build();
        }

        @Bean
        SecurityWebFilterChain own(ServerHttpSecurity http) {
            return rules(http, "/own/**")
                    .exceptionHandling(handling -> handling.authenticationEntryPoint((exchange, error) ->
                            Mono.fromRunnable(() -> exchange.getResponse().setStatusCode(HttpStatus.UNAUTHORIZED))))
                    .build();
        }
    }

    private static UserDetails user() {
        return User.withUsername("user").password("{noop}pw").roles("USER").build();
    }

    static Stream<Arguments> denials() {
        return Apps.onEachStack(
                Arguments.of("rule"), Arguments.of("method"), Arguments.of("wrapped"), Arguments.of("returned"));
    }

    @ParameterizedTest
    @MethodSource("denials")
    void anAnonymousCallerGetsItsChallengeOrRedirect(Stack stack, String denial) {
        App app = APPS.on(stack);

        assertThat(app.get("/basic/" + denial).isProblem(401, "unauthorized").header("WWW-Authenticate"))
                .singleElement()
                .asString()
                .startsWith("Basic");
        assertThat(app.get("/bearer/" + denial).isProblem(401, "unauthorized").header("WWW-Authenticate"))
                .singleElement()
                .asString()
                .startsWith("Bearer");
        assertThat(app.get("/form/" + denial, "Accept", "text/html").header("Location"))
                .singleElement()
                .asString()
                .contains("/login");
        assertThat(app.get("/own/" + denial))
                .extracting(Answer::status, Answer::body)
                .containsExactly(401, "");
    }

    @ParameterizedTest
    @MethodSource("denials")
    void aSignedInCallerGets403(Stack stack, String denial) {
        App app = APPS.on(stack);
        try (Logs logs = new Logs()) {
            Answer basic = app.get("/basic/" + denial, BASIC).isProblem(403, "forbidden");

            assertThat(basic.stableBody())
                    .isEqualTo(
                            "{'title':'Forbidden','status':403,'instance':'/basic/" + denial + "','code':'forbidden'}");
            assertThat(basic.header("X-Content-Type-Options")).containsExactly("nosniff");
            assertThat(logs.only()).startsWith("DEBUG");
        }
        assertThat(app.get("/bearer/" + denial, BEARER)
                        .isProblem(403, "forbidden")
                        .header("WWW-Authenticate"))
                .singleElement()
                .asString()
                .contains("insufficient_scope");
    }

    @ParameterizedTest
    @EnumSource
    void badCredentialsAndAMissingCsrfTokenGetOurBody(Stack stack) {
        App app = APPS.on(stack);

        app.get("/basic/rule", "Authorization", "Basic " + HttpHeaders.encodeBasicAuth("user", "no", null))
                .isProblem(401, "wrong_password");
        assertThat(app.get("/bearer/rule", "Authorization", "Bearer bad")
                        .isProblem(401, "unauthorized")
                        .header("WWW-Authenticate"))
                .singleElement()
                .asString()
                .contains("invalid_token");
        app.send("POST", "/basic/rule", "", BASIC).isProblem(403, "forbidden");
    }

    @ParameterizedTest
    @EnumSource
    void whatTheApplicationDecidedOnPurposeStands(Stack stack) {
        App app = APPS.on(stack);

        app.get("/basic/hidden").isProblem(404, "not_found");
        app.get("/basic/sign-in").isProblem(401, "wrong_password");
        assertThat(app.get("/bearer/own-401"))
                .extracting(Answer::status, Answer::body)
                .containsExactly(401, "");
    }

    @ParameterizedTest
    @EnumSource
    void aDenialThatLooksLikeALostClientIsNoEmpty200(Stack stack) {
        APPS.on(stack).get("/basic/eof", BASIC).isProblem(403, "forbidden");
    }

    @ParameterizedTest
    @EnumSource
    void aGuardedErrorPathChangesNothing(Stack stack) {
        assertThat(APPS.on(stack)
                        .get("/filter/quota")
                        .isProblem(429, "rate_limited")
                        .header("X-Content-Type-Options"))
                .containsExactly("nosniff");
        if (stack != Stack.NETTY) {
            APPS.on(stack).get("/send-error/429").isProblem(429, "too_many_requests");
        }
    }

    static class Words {
        @Bean
        Handle<PublicMessage> wrongPassword() {
            return Handle.on(BadCredentialsException.class, e -> new PublicMessage("Check your password"));
        }

        @Bean
        Handle<PublicMessage> denied() {
            return Handle.on(AccessDeniedException.class, e -> new PublicMessage("Ask an admin"));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aDeclaredMessageGoesWithSecuritysOwnReply(Stack stack) {
        try (App app = App.start(stack, App.With.SECURITY, Api.class, Servlet.class, Reactive.class, Words.class)) {
            for (Answer refused : List.of(
                    app.get("/basic/sign-in", BASIC),
                    app.get(
                            "/basic/rule",
                            "Authorization",
                            "Basic " + HttpHeaders.encodeBasicAuth("user", "wrong", null)))) {
                assertThat(refused.isProblem(401, "unauthorized").stableBody())
                        .contains("'detail':'Check your password'");
                assertThat(refused.header("WWW-Authenticate"))
                        .singleElement()
                        .asString()
                        .startsWith("Basic");
            }
            assertThat(app.get("/basic/method", BASIC)
                            .isProblem(403, "forbidden")
                            .body())
                    .contains("Ask an admin");
            assertThat(app.get("/basic/method").isProblem(401, "unauthorized").body())
                    .doesNotContain("detail");
            assertThat(app.get("/form/method").status()).isEqualTo(302);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void alsoWithBootsOwnChainAndWhereThatIsBuiltOnTheEventLoop(boolean lazy) {
        try (App boots = App.start(
                        Stack.NETTY,
                        App.With.SECURITY,
                        Words.class,
                        Users.class,
                        "spring.main.lazy-initialization=" + lazy);
                App own = App.start(
                        Stack.NETTY,
                        App.With.SECURITY,
                        Words.class,
                        Reactive.class,
                        "spring.main.lazy-initialization=" + lazy)) {
            for (App app : List.of(boots, own)) {
                assertThat(app.get(
                                        "/basic/rule",
                                        "Authorization",
                                        "Basic " + HttpHeaders.encodeBasicAuth("user", "wrong", null))
                                .isProblem(401, "unauthorized")
                                .body())
                        .contains("Check your password");
            }
        }
    }

    static class Users {
        @Bean
        MapReactiveUserDetailsService users() {
            return new MapReactiveUserDetailsService(user());
        }
    }

    static class RequestIds {
        @Bean
        Filter requestId() {
            return (request, response, chain) -> {
                try (MDC.MDCCloseable id = MDC.putCloseable("requestId", "r7")) {
                    chain.doFilter(request, response);
                }
            };
        }

        @RestController
        static class Denying {
            @GetMapping("/basic/denied")
            void denied() {
                throw new AccessDeniedException("secret");
            }
        }
    }

    @Test
    void aControllersDenialIsLoggedWithTheMdcOfTheFiltersBehindSecurity() {
        try (App app = App.start(
                        Stack.TOMCAT, App.With.SECURITY, Servlet.class, RequestIds.class, RequestIds.Denying.class);
                Logs logs = new Logs()) {
            app.get("/basic/denied", BASIC).isProblem(403, "forbidden");

            assertThat(logs.fields()).containsEntry("requestId", "r7");
        }
    }
}
