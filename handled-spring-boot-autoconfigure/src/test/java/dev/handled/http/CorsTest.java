package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Failures;
import dev.handled.testing.Stack;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.bind.annotation.CrossOrigin;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.UrlBasedCorsConfigurationSource;
import org.springframework.web.reactive.config.WebFluxConfigurer;
import org.springframework.web.servlet.config.annotation.CorsRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import reactor.core.publisher.Mono;

/** A script on an allowed origin can read every problem, also one that comes before Spring applies the rules. */
public class CorsTest {

    private static final String SHOP = "https://shop.example";
    private static final String ALLOW = "Access-Control-Allow-Origin";

    @AutoClose
    private static final Apps APPS = new Apps(
            App.With.SECURITY,
            Failures.class,
            Annotated.class,
            Servlet.class,
            Reactive.class,
            "spring.servlet.multipart.max-file-size=1KB");

    @RestController
    static class Annotated {
        @CrossOrigin("https://partner.example")
        @GetMapping("/closed/partner")
        String partner() {
            return "secret";
        }
    }

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    public static class Servlet implements WebMvcConfigurer {
        @Override
        public void addCorsMappings(CorsRegistry registry) {
            Stream.of("/json-only", "/filter/**", "/closed", "/result/**", "/nowhere")
                    .forEach(path ->
                            registry.addMapping(path).allowedOrigins(SHOP).allowCredentials(true));
        }

        /** No filter uses it, so it permits nothing. */
        @Bean
        UrlBasedCorsConfigurationSource unused() {
            UrlBasedCorsConfigurationSource source = new UrlBasedCorsConfigurationSource();
            source.registerCorsConfiguration("/**", new CorsConfiguration().applyPermitDefaultValues());
            return source;
        }

        @Bean
        SecurityFilterChain rules(HttpSecurity http) {
            return http.cors(cors -> cors.disable())
                    .authorizeHttpRequests(rules -> rules.requestMatchers("/closed/**")
                            .denyAll()
                            .anyRequest()
                            .permitAll())
                    .csrf(csrf -> csrf.ignoringRequestMatchers("/json-only"))
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }
    }

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    public static class Reactive implements WebFluxConfigurer {
        @Override
        public void addCorsMappings(org.springframework.web.reactive.config.CorsRegistry registry) {
            Stream.of("/json-only", "/filter/**", "/closed", "/result/**", "/nowhere")
                    .forEach(path ->
                            registry.addMapping(path).allowedOrigins(SHOP).allowCredentials(true));
        }

        @Bean
        ReactiveAuthenticationManager nobody() {
            return authentication -> Mono.empty();
        }

        @Bean
        SecurityWebFilterChain rules(ServerHttpSecurity http) {
            return http.authorizeExchange(rules -> rules.pathMatchers("/closed/**")
                            .denyAll()
                            .anyExchange()
                            .permitAll())
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }
    }

    static Stream<Arguments> problems() {
        return Apps.onEachStack(
                arguments("GET", "/json-only", 405),
                arguments("GET", "/filter/quota", 429),
                arguments("GET", "/filter/bug", 500),
                arguments("GET", "/result/quota", 429),
                arguments("GET", "/nowhere", 404),
                arguments("GET", "/closed", 401),
                arguments("POST", "/closed", 403));
    }

    @ParameterizedTest
    @MethodSource
    void problems(Stack stack, String method, String path, int status) {
        Answer allowed = APPS.on(stack).send(method, path, null, "Origin", SHOP);

        assertThat(allowed.json().path("status").asInt()).isEqualTo(status);
        assertThat(allowed.header(ALLOW)).containsExactly(SHOP);
        assertThat(allowed.header("Access-Control-Allow-Credentials")).containsExactly("true");
        assertThat(allowed.header("Vary")).containsOnlyOnce("Origin");
        assertThat(allowed.header("Access-Control-Expose-Headers"))
                .isEqualTo(status == 429 ? List.of("Retry-After") : List.of());
    }

    @ParameterizedTest
    @EnumSource
    void otherOriginsAndPathsGetTheProblemAndNoPermission(Stack stack) {
        App app = APPS.on(stack);

        assertThat(List.of(
                        app.get("/filter/quota", "Origin", "https://other.example")
                                .isProblem(429, "rate_limited"),
                        app.get("/filter/quota", "Origin", "http://[").isProblem(429, "rate_limited"),
                        app.get("/closed/partner", "Origin", SHOP).isProblem(401, "unauthorized"),
                        app.send("DELETE", "/closed", null, "Origin", SHOP).isProblem(403, "forbidden"),
                        app.get("/controller/quota", "Origin", SHOP).isProblem(429, "rate_limited")))
                .allMatch(answer -> answer.header(ALLOW).isEmpty());
    }

    @ParameterizedTest
    @EnumSource
    void theAnnotationOfAHandlerThatWasNeverReachedCounts(Stack stack) {
        assertThat(APPS.on(stack)
                        .get("/closed/partner", "Origin", "https://partner.example")
                        .isProblem(401, "unauthorized")
                        .header(ALLOW))
                .containsExactly("https://partner.example");
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void soDoesAnUploadThatIsTooLarge(Stack stack) {
        String body = "--b\r\nContent-Disposition: form-data; name=\"f\"; filename=\"f\"\r\n\r\n" + "x".repeat(5_000)
                + "\r\n--b--\r\n";

        assertThat(APPS.on(stack)
                        .send(
                                "POST",
                                "/json-only",
                                body,
                                "Content-Type",
                                "multipart/form-data; boundary=b",
                                "Origin",
                                SHOP)
                        .isProblem(413, "content_too_large")
                        .header(ALLOW))
                .containsExactly(SHOP);
    }
}
