package dev.handled.handles.upstream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.outcome.OutcomeResolver;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import jakarta.servlet.Filter;
import java.util.List;
import java.util.stream.Stream;
import javax.crypto.spec.SecretKeySpec;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.oauth2.client.ClientCredentialsOAuth2AuthorizedClientProvider;
import org.springframework.security.oauth2.client.ClientCredentialsReactiveOAuth2AuthorizedClientProvider;
import org.springframework.security.oauth2.client.OAuth2AuthorizationContext;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Mono;

/** An authorization server that fails is an outage, and a bad token is the caller's mistake. Neither is a bug. */
class TokenServiceOutagesTest {

    private static final String SETTINGS = "spring.security.oauth2.resourceserver.";
    private static final String SIGNED = "eyJhbGciOiJSUzI1NiJ9.e30.c2ln";

    @AutoClose
    private final Stub stub = new Stub();

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void anIntrospectionOrKeyEndpointThatFailsIsA502(Stack stack) {
        try (App opaque = App.start(
                        stack,
                        App.With.SECURITY,
                        SETTINGS + "opaquetoken.introspection-uri=" + stub.url(),
                        SETTINGS + "opaquetoken.client-id=a",
                        SETTINGS + "opaquetoken.client-secret=b");
                App jwt = App.start(stack, App.With.SECURITY, SETTINGS + "jwt.jwk-set-uri=" + stub.url())) {
            stub.replies(200, "{\"active\":false}");
            opaque.get("/", "Authorization", "Bearer " + SIGNED).isProblem(401, "unauthorized");
            for (Runnable fault :
                    List.<Runnable>of(() -> stub.replies(500, "secret"), () -> stub.replies(401, ""), stub::close)) {
                fault.run();
                for (App app : List.of(opaque, jwt)) {
                    assertThat(app.get("/", "Authorization", "Bearer " + SIGNED)
                                    .isProblem(502, "upstream_failed")
                                    .body())
                            .doesNotContain("secret");
                }
            }
        }
    }

    @Test
    void aTokenEndpointThatRefusesTheClientIsA502() {
        stub.replies(400, "{\"error\":\"invalid_client\"}");
        ClientRegistration registration = ClientRegistration.withRegistrationId("shop")
                .clientId("a")
                .clientSecret("b")
                .authorizationGrantType(AuthorizationGrantType.CLIENT_CREDENTIALS)
                .tokenUri(stub.url())
                .build();
        OAuth2AuthorizationContext context = OAuth2AuthorizationContext.withClientRegistration(registration)
                .principal(new TestingAuthenticationToken("shop", ""))
                .build();

        try (App app = App.start(null)) {
            assertThat(Stream.<ThrowingCallable>of(
                                    () -> new ClientCredentialsOAuth2AuthorizedClientProvider().authorize(context),
                                    () -> new ClientCredentialsReactiveOAuth2AuthorizedClientProvider()
                                            .authorize(context)
                                            .block())
                            .map(call -> app.bean(OutcomeResolver.class)
                                    .resolve(catchThrowable(call))
                                    .status()))
                    .containsExactly(502, 502);
        }
    }

    private static void decode(String token) {
        NimbusJwtDecoder.withSecretKey(new SecretKeySpec(new byte[32], "HmacSHA256"))
                .build()
                .decode(token);
    }

    static class OwnFilter {
        @Bean
        Filter servlet() {
            return (request, response, chain) -> decode("nonsense");
        }

        @Bean
        WebFilter reactive() {
            return (exchange, chain) -> Mono.fromRunnable(() -> decode("nonsense"));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aBadTokenInTheApplicationsOwnFilterIsA401(Stack stack) {
        try (App app = App.start(stack, OwnFilter.class)) {
            assertThat(app.get("/").isProblem(401, "unauthenticated").header("WWW-Authenticate"))
                    .containsExactly("Bearer");
        }
    }
}
