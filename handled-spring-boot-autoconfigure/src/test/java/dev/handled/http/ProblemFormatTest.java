package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.handled.Result;
import dev.handled.docs.Manual;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import java.net.URI;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Mono;

/** An API keeps the body that its clients know, wherever the failure comes from. */
class ProblemFormatTest {

    private static final Map<String, ProblemFormat> FORMATS = Map.of(
            "none", (problem, outcome, exchange) -> null,
            "throwing",
                    (problem, outcome, exchange) -> {
                        problem.clear();
                        throw new IllegalStateException("broken");
                    },
            "leaking", (problem, outcome, exchange) -> Map.of("errors", List.of(outcome.error())),
            "text", (problem, outcome, exchange) -> "{\"bär\":" + problem.get("status") + "}",
            "record",
                    (problem, outcome, exchange) ->
                            new Fault((String) problem.get("code"), (Long) problem.get("retryAfter")));

    @AutoClose
    private static final Apps CHOSEN =
            new Apps(Api.class, Chosen.class, "spring.jackson.property-naming-strategy=SNAKE_CASE");

    record Fault(String errorCode, Long waitSeconds) {}

    record Signup(@NotBlank String name) {}

    @RestController
    static class Api {

        @GetMapping("/limited")
        void limited() {
            throw Problem.of(ErrorKind.RATE_LIMITED)
                    .with(RateLimit.after(Duration.ofSeconds(3)))
                    .toException();
        }

        @GetMapping("/bug")
        void bug() {
            throw new IllegalStateException("secret");
        }

        @GetMapping("/titled")
        Result<String, Problem> titled() {
            return Result.err(Problem.of(ErrorKind.CONFLICT)
                    .title("First")
                    .title("Sold out")
                    .type(URI.create("urn:shop:sold-out")));
        }

        @PostMapping("/signup")
        void signup(@Valid @RequestBody Signup signup) {}
    }

    static class Chosen {
        @Bean
        ProblemFormat format() {
            return (problem, outcome, exchange) -> FORMATS.get(
                            exchange.requestHeader("X-Format").orElse("none"))
                    .body(problem, outcome, exchange);
        }
    }

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class Servlet {
        @Bean
        Filter failing() {
            return (request, response, chain) -> {
                switch (((HttpServletRequest) request).getRequestURI()) {
                    case "/filter" -> throw new IllegalStateException("secret");
                    case "/sent" -> ((HttpServletResponse) response).sendError(410);
                    default -> chain.doFilter(request, response);
                }
            };
        }

        @Bean
        SecurityFilterChain rules(HttpSecurity http) {
            return http.authorizeHttpRequests(rules -> rules.requestMatchers("/closed")
                            .authenticated()
                            .anyRequest()
                            .permitAll())
                    .httpBasic(Customizer.withDefaults())
                    .csrf(csrf -> csrf.disable())
                    .build();
        }
    }

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class Reactive {
        @Bean
        WebFilter failing() {
            return (exchange, chain) -> switch (exchange.getRequest().getPath().value()) {
                case "/filter" -> Mono.error(new IllegalStateException("secret"));
                case "/sent" -> Mono.error(new ResponseStatusException(HttpStatus.GONE));
                default -> chain.filter(exchange);
            };
        }

        @Bean
        SecurityWebFilterChain rules(ServerHttpSecurity http) {
            return http.authenticationManager(credentials -> Mono.empty())
                    .authorizeExchange(rules -> rules.pathMatchers("/closed")
                            .authenticated()
                            .anyExchange()
                            .permitAll())
                    .httpBasic(Customizer.withDefaults())
                    .csrf(csrf -> csrf.disable())
                    .build();
        }
    }

    private static App secured(Stack stack, Object part) {
        return App.start(stack, App.With.SECURITY, Api.class, Servlet.class, Reactive.class, part);
    }

    private static String shape(Answer answer) {
        return answer.status() + " " + answer.header("Content-Type") + " "
                + answer.body()
                        .replaceAll("(\"requestId\":)\"[^\"]+\"", "$1id")
                        .replaceAll("\\d(?=[^\"]*Z\")|\\d(?=[^\"]*\\+00:00\")", "0");
    }

    @ParameterizedTest
    @EnumSource
    void bootsFormatIsWhatBootSends(Stack stack) {
        try (App off = secured(stack, "handled.enabled=false");
                App on = secured(stack, Manual.beans("ProblemFormat.boot()"))) {
            for (String path : List.of("/bug", "/nowhere", "/signup", "/filter", "/sent")) {
                assertThat(shape(on.get(path))).contains("timestamp").isEqualTo(shape(off.get(path)));
            }
            assertThat(on.get("/closed").stableBody()).contains("'status':401,'error':'Unauthorized'");
            assertThat(on.get("/limited").header("Retry-After")).containsExactly("3");
        }
    }

    static class Boots {
        @Bean
        ProblemFormat bootsBody() {
            return ProblemFormat.boot();
        }
    }

    static class Computed {
        @Bean
        ProblemFormat ourBody() {
            return (problem, outcome, exchange) -> {
                Map<String, Object> body = new LinkedHashMap<>();
                body.put("type", "https://example.com/errors/" + outcome.code());
                body.put("title", problem.get("title"));
                body.put(
                        "detail",
                        problem.getOrDefault("detail", exchange.method() + " " + problem.get("instance") + " failed"));
                body.put("invalid-params", problem.getOrDefault("errors", List.of()));
                return body;
            };
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFormatComputesItsFieldsAndSendsViolationsOnce(Stack stack) {
        try (App app = secured(stack, Computed.class)) {
            assertThat(app.post("/signup", "{}").stableBody())
                    .isEqualTo(
                            "{'type':'https://example.com/errors/invalid_input','title':'Bad Request','detail':'POST /signup failed',"
                                    + "'invalid-params':[{'pointer':'/name','code':'not_blank','detail':'must not be blank'}]}");
            for (String path : List.of("/filter", "/sent", "/closed")) {
                Answer answer = app.get(path);

                assertThat(answer.json().path("detail").asString()).isEqualTo("GET " + path + " failed");
                assertThat(answer.header("Content-Type")).containsExactly("application/json");
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void theApplicationsMapperWritesTheBodyAndAllElseStays(Stack stack) {
        App app = CHOSEN.on(stack);
        try (Logs logs = new Logs()) {
            Answer answer = app.get("/limited", "X-Format", "record");

            assertThat(answer.status() + answer.stableBody())
                    .isEqualTo("429{'error_code':'rate_limited','wait_seconds':3}");
            assertThat(answer.header("Retry-After")).containsExactly("3");
            assertThat(logs.only()).contains("failed with 429 rate_limited");
        }
        assertThat(app.get("/limited", "X-Format", "text").stableBody()).isEqualTo("{'bär':429}");
    }

    @ParameterizedTest
    @EnumSource
    void aFormatThatDeclinesThrowsOrHoldsAnExceptionLeavesTheProblem(Stack stack) {
        App app = CHOSEN.on(stack);
        try (Logs logs = new Logs()) {
            for (String format : List.of("none", "throwing", "throwing", "leaking")) {
                assertThat(app.get("/bug", "X-Format", format)
                                .isProblem(500, "internal")
                                .body())
                        .doesNotContain("secret");
            }
            assertThat(logs.lines())
                    .filteredOn(line -> line.startsWith("WARN The format"))
                    .hasSize(1);
        }
    }

    @Test
    void aProblemTakesATitleAndAType() {
        assertThat(CHOSEN.on(Stack.TOMCAT)
                        .get("/titled")
                        .isProblem(409, "conflict")
                        .stableBody())
                .startsWith("{'type':'urn:shop:sold-out','title':'Sold out','status':409");
    }

    static class Jackson2 {
        @Bean
        com.fasterxml.jackson.databind.ObjectMapper older() {
            return new com.fasterxml.jackson.databind.ObjectMapper()
                    .setPropertyNamingStrategy(com.fasterxml.jackson.databind.PropertyNamingStrategies.KEBAB_CASE);
        }
    }

    @Test
    void anApplicationOnJackson2HasItsBodyWrittenByThat() {
        try (App app = App.start(
                Stack.TOMCAT,
                Api.class,
                Chosen.class,
                Jackson2.class,
                "spring.http.converters.preferred-json-mapper=jackson2")) {
            assertThat(app.get("/limited", "X-Format", "record").stableBody())
                    .isEqualTo("{'error-code':'rate_limited','wait-seconds':3}");
            app.get("/bug", "X-Format", "leaking").isProblem(500, "internal");
        }
    }

    @Test
    void twoFormatsStopStartUp() {
        assertThatThrownBy(() -> App.start(Stack.TOMCAT, Chosen.class, Boots.class))
                .hasMessageContaining("format and bootsBody are each a ProblemFormat");
    }
}
