package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.handled.Handle;
import dev.handled.HandlePack;
import dev.handled.property.ErrorCode;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.userdetails.ReactiveUserDetailsService;
import org.springframework.security.oauth2.jwt.BadJwtException;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtClaimsSet;
import org.springframework.security.oauth2.jwt.JwtEncoderParameters;
import org.springframework.security.oauth2.jwt.JwtValidationException;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.jwt.NimbusJwtEncoder;
import org.springframework.security.oauth2.server.resource.InvalidBearerTokenException;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.HttpStatusEntryPoint;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.authentication.HttpStatusServerEntryPoint;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatchers;
import reactor.core.publisher.Mono;

/** Real signed tokens, and what Security's refusals say to the client, the log and a format. */
class BearerTokensTest {

    private static final SecretKey KEY = new SecretKeySpec(new byte[32], "HmacSHA256");
    private static final String[] XHR = {"X-Requested-With", "XMLHttpRequest"};

    private static String token(Instant expiry) {
        return NimbusJwtEncoder.withSecretKey(KEY)
                .build()
                .encode(JwtEncoderParameters.from(
                        JwtClaimsSet.builder().subject("ada").expiresAt(expiry).build()))
                .getTokenValue();
    }

    private static Jwt decode(String token) {
        if (token.startsWith("quoted")) {
            throw new BadJwtException("Cannot read " + token);
        }
        return NimbusJwtDecoder.withSecretKey(KEY).build().decode(token);
    }

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class Servlet {
        private static HttpSecurity adminsOnly(HttpSecurity http, String path) {
            return http.securityMatcher(path)
                    .authorizeHttpRequests(rules -> rules.anyRequest().hasRole("ADMIN"));
        }

        @Bean
        InMemoryUserDetailsManager users() {
            return new InMemoryUserDetailsManager();
        }

        @Bean
        SecurityFilterChain bearer(HttpSecurity http) {
            return adminsOnly(http, "/bearer")
                    .oauth2ResourceServer(server -> server.jwt(jwt -> jwt.decoder(BearerTokensTest::decode)))
                    .build();
        }

        @Bean
        SecurityFilterChain basic(HttpSecurity http) {
            return adminsOnly(http, "/basic")
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }

        @Bean
        SecurityFilterChain own(HttpSecurity http) {
            return adminsOnly(http, "/own")
                    .httpBasic(
                            basic -> basic.authenticationEntryPoint(new HttpStatusEntryPoint(HttpStatus.UNAUTHORIZED)))
                    .build();
        }
    }

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class Reactive {
        private static ServerHttpSecurity adminsOnly(ServerHttpSecurity http, String path) {
            return http.securityMatcher(ServerWebExchangeMatchers.pathMatchers(path))
                    .authorizeExchange(rules -> rules.anyExchange().hasRole("ADMIN"));
        }

        @Bean
        ReactiveUserDetailsService users() {
            return name -> Mono.empty();
        }

        @Bean
        SecurityWebFilterChain bearer(ServerHttpSecurity http) {
            return adminsOnly(http, "/bearer")
                    .oauth2ResourceServer(server ->
                            server.jwt(jwt -> jwt.jwtDecoder(token -> Mono.fromSupplier(() -> decode(token)))))
                    .build();
        }

        @Bean
        SecurityWebFilterChain basic(ServerHttpSecurity http) {
            return adminsOnly(http, "/basic")
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }

        @Bean
        SecurityWebFilterChain own(ServerHttpSecurity http) {
            return adminsOnly(http, "/own")
                    .httpBasic(basic ->
                            basic.authenticationEntryPoint(new HttpStatusServerEntryPoint(HttpStatus.UNAUTHORIZED)))
                    .build();
        }
    }

    static class Codes {
        @Bean
        @Order(1)
        Handle<ErrorCode> expired() {
            return Handle.on(JwtValidationException.class, e -> new ErrorCode("token_expired"));
        }

        @Bean
        Handle<Problem> unreadable() {
            return Handle.on(
                    InvalidBearerTokenException.class,
                    e -> e.getCause() instanceof JwtValidationException
                            ? null
                            : Problem.of(ErrorKind.UNAUTHENTICATED)
                                    .code("token_invalid")
                                    .message("Sign in again"));
        }

        @Bean
        ProblemCustomizer deciding() {
            return (outcome, exchange) -> Map.of(
                    "decidedAt", outcome.decidedAt().orElseThrow().getClass().getSimpleName());
        }
    }

    @AutoClose
    private static final Apps APPS =
            new Apps(App.With.SECURITY, Servlet.class, Reactive.class, Codes.class, "handled.stack-traces=401");

    static Stream<Arguments> theCodeTheChallengeAndTheReason() {
        return Apps.onEachStack(
                arguments("", 401, "unauthorized", "Bearer", "HttpStatus", "no Authorization header"),
                arguments(
                        token(Instant.now().minusSeconds(600)),
                        401,
                        "token_expired",
                        "invalid_token",
                        "InvalidBearerTokenException",
                        "Jwt expired at"),
                arguments(
                        "no.such.token-1234",
                        401,
                        "token_invalid",
                        "invalid_token",
                        "InvalidBearerTokenException",
                        "Malformed token"),
                arguments(
                        "quoted-1234",
                        401,
                        "token_invalid",
                        "invalid_token",
                        "InvalidBearerTokenException",
                        "Cannot read [credentials]"),
                arguments(
                        token(Instant.now().plusSeconds(6000)),
                        403,
                        "forbidden",
                        "insufficient_scope",
                        "HttpStatus",
                        "higher privileges"));
    }

    @ParameterizedTest
    @MethodSource
    void theCodeTheChallengeAndTheReason(
            Stack stack, String token, int status, String code, String challenge, String decidedAt, String reason) {
        App app = APPS.on(stack);
        try (Logs logs = new Logs()) {
            Answer refused =
                    token.isEmpty() ? app.get("/bearer") : app.get("/bearer", "Authorization", "Bearer " + token);

            assertThat(refused.isProblem(status, code).header("WWW-Authenticate"))
                    .singleElement()
                    .asString()
                    .contains(challenge);
            assertThat(refused.json().path("decidedAt").asString()).isEqualTo(decidedAt);
            assertThat(logs.only()).contains(reason).doesNotContain("Worded", token.isEmpty() ? "Bearer" : token);
        }
    }

    static class Platform {
        @Bean
        HandlePack platform() {
            return registry -> registry.addBuiltIn(
                    "expired-token",
                    Problem.class,
                    Handle.on(
                            JwtValidationException.class,
                            e -> Problem.of(ErrorKind.UNAUTHENTICATED).code("token_expired")));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void theEntryNamesThePacksHandleThatGaveTheCode(Stack stack) {
        try (App app = App.start(stack, App.With.SECURITY, Servlet.class, Reactive.class, Platform.class);
                Logs logs = new Logs()) {
            app.get("/bearer", "Authorization", "Bearer " + token(Instant.now().minusSeconds(600)))
                    .isProblem(401, "token_expired");

            assertThat(logs.fields()).containsEntry("errorHandle", "expired-token");
        }
    }

    @ParameterizedTest
    @EnumSource
    void basicsOwnEmpty401ForAScriptBecomesAProblemWithNoChallenge(Stack stack) {
        App app = APPS.on(stack);
        String[] wrongPassword = {
            XHR[0], XHR[1], "Authorization", "Basic " + HttpHeaders.encodeBasicAuth("ada", "guess", null)
        };
        for (String[] headers : List.of(XHR, wrongPassword)) {
            try (Logs logs = new Logs()) {
                assertThat(app.get("/basic", headers)
                                .isProblem(401, "unauthorized")
                                .header("WWW-Authenticate"))
                        .isEmpty();
                assertThat(app.get("/own", headers))
                        .extracting(Answer::status, Answer::body)
                        .containsExactly(401, "");
                assertThat(logs.only()).contains("GET /basic failed with 401");
            }
        }
    }
}
