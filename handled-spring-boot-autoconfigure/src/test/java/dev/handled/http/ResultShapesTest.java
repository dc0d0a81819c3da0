package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.handled.HandledException;
import dev.handled.Result;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Failures;
import dev.handled.testing.Stack;
import dev.handled.webmvc.ExceptionPropagationTest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mockito.Mockito;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import reactor.core.publisher.Mono;
import tools.jackson.databind.json.JsonMapper;

/** A result is found by its value, whatever the method's declaration says. */
class ResultShapesTest {

    @AutoClose
    private static final Apps APPS = new Apps(Failures.class, Shapes.class);

    static final class OwnEntity<T> extends ResponseEntity<T> {
        OwnEntity(T body) {
            super(body, HttpStatus.ACCEPTED);
        }
    }

    record Report(Object last) {}

    abstract static class Base<T> {

        @SuppressWarnings("ClassCanBeStatic")
        final class Page {
            public int getSize() {
                return 5;
            }
        }

        abstract T of(String name);

        @GetMapping("/variable/{name}")
        Mono<T> variable(@PathVariable String name) {
            return Mono.just(of(name));
        }

        @GetMapping("/inner")
        Page inner() {
            return new Page();
        }

        @GetMapping("/inner-mono")
        Mono<Page> innerMono() {
            return Mono.just(new Page());
        }
    }

    @RestController
    @RequestMapping("/shape")
    static class Shapes extends Base<Result<Failures.Parcel, Object>> {

        @Override
        Result<Failures.Parcel, Object> of(String name) {
            return switch (name) {
                case "ok" -> Result.ok(new Failures.Parcel(5));
                case "plain" -> Result.err("sold out");
                case "many" -> Result.err(List.of(new Report(new IOException("secret"))));
                default -> Result.err(Failures.named(name));
            };
        }

        @GetMapping("/subclass/{name}")
        OwnEntity<?> subclass(@PathVariable String name) {
            return new OwnEntity<>(of(name));
        }

        @GetMapping("/http-entity/{name}")
        HttpEntity<?> httpEntity(@PathVariable String name) {
            return new HttpEntity<>(of(name));
        }

        @GetMapping("/bounded/{name}")
        Mono<? extends Result<Failures.Parcel, Object>> bounded(@PathVariable String name) {
            return Mono.just(of(name));
        }

        @GetMapping("/wildcard/{name}")
        Mono<?> wildcard(@PathVariable String name) {
            return Mono.just(of(name));
        }

        @GetMapping("/object/{name}")
        @SuppressWarnings("FutureReturnValueIgnored")
        Object object(@PathVariable String name) {
            return CompletableFuture.completedFuture(of(name));
        }

        @GetMapping("/entity-mono/{name}")
        ResponseEntity<Mono<Result<Failures.Parcel, Object>>> entityMono(@PathVariable String name) {
            return ResponseEntity.accepted().body(Mono.just(of(name)));
        }

        @GetMapping("/entity-wildcard/{name}")
        ResponseEntity<Mono<?>> entityWildcard(@PathVariable String name) {
            return ResponseEntity.accepted().body(Mono.just(of(name)));
        }

        @GetMapping("/mono-entity/{name}")
        Mono<ResponseEntity<?>> monoEntity(@PathVariable String name) {
            return Mono.just(new OwnEntity<>(of(name)));
        }

        @GetMapping("/deep/{name}")
        List<Report> deep(@PathVariable String name) {
            return List.of(new Report(of(name)));
        }

        @GetMapping("/no-result")
        Mono<?> noResult() {
            return Mono.just(ResponseEntity.class.getSimpleName()).map(Report::new);
        }

        @GetMapping("/own-exception")
        Report ownException() {
            return new Report(HandledException.stackless("shown on purpose", null));
        }
    }

    static Stream<Arguments> shapes() {
        return Apps.onEachStack(
                arguments("subclass", 202),
                arguments("http-entity", 200),
                arguments("bounded", 200),
                arguments("wildcard", 200),
                arguments("object", 200),
                arguments("variable", 200),
                arguments("entity-mono", 202),
                arguments("entity-wildcard", 202),
                arguments("mono-entity", 202));
    }

    @ParameterizedTest
    @MethodSource
    void shapes(Stack stack, String shape, int okStatus) {
        App app = APPS.on(stack);

        app.get("/shape/" + shape + "/missing").isProblem(404, "order_missing");
        assertThat(app.get("/shape/" + shape + "/ok"))
                .extracting(Answer::status, Answer::stableBody)
                .containsExactly(okStatus, "{'weightInGrams':5}");
    }

    @ParameterizedTest
    @EnumSource
    void whatHoldsNoResultIsLeftAlone(Stack stack) {
        assertThat(Stream.of("/inner", "/inner-mono", "/no-result")
                        .map(path -> APPS.on(stack).get("/shape" + path)))
                .extracting(Answer::stableBody)
                .containsExactly("{'size':5}", "{'size':5}", "{'last':'ResponseEntity'}");
    }

    @ParameterizedTest
    @EnumSource
    void deeperInABodyAnErrWithAnExceptionRefusesToBeWritten(Stack stack) {
        assertRefused(APPS.on(stack));
    }

    static class OwnMapper {
        @Bean
        JsonMapper mapper() {
            return JsonMapper.builder().build();
        }
    }

    @Test
    void alsoWithAMapperOfTheApplicationsMaking() {
        try (App app = App.start(Stack.TOMCAT, Shapes.class, OwnMapper.class)) {
            assertRefused(app);
        }
    }

    private static void assertRefused(App app) {
        for (String name : List.of("bug", "many")) {
            assertThat(app.get("/shape/deep/" + name).isProblem(500, "internal").body())
                    .doesNotContain("secret");
        }
        assertThat(app.get("/shape/deep/plain").stableBody()).isEqualTo("[{'last':{'error':'sold out'}}]");
        assertThat(app.get("/shape/own-exception").body()).contains("shown on purpose");
    }

    static class Jackson2 {
        @Bean
        com.fasterxml.jackson.databind.ObjectMapper older() {
            return new com.fasterxml.jackson.databind.ObjectMapper();
        }
    }

    @Test
    void andWithJackson2() throws IOException {
        try (App app = App.start(Stack.TOMCAT, Jackson2.class)) {
            var mapper = app.bean(com.fasterxml.jackson.databind.ObjectMapper.class);

            assertThatThrownBy(() -> mapper.writeValueAsString(List.of(new Shapes().of("many"))))
                    .hasMessageContaining("stack trace");
            assertThat(mapper.writeValueAsString(Result.err("sold out"))).isEqualTo("{\"error\":\"sold out\"}");
        }
    }

    static class Wrapping {
        @Bean
        InitializingBean wrapEntityHandler(RequestMappingHandlerAdapter adapter) {
            return () -> adapter.setReturnValueHandlers(adapter.getReturnValueHandlers().stream()
                    .map(handler -> handler.getClass()
                                    .getName()
                                    .matches(
                                            "org.springframework.*(ResponseEntityReturnValueHandler|HttpEntityMethodProcessor)")
                            ? new Stamping(handler)
                            : handler)
                    .toList());
        }
    }

    record Stamping(HandlerMethodReturnValueHandler springs) implements HandlerMethodReturnValueHandler {
        @Override
        public boolean supportsReturnType(MethodParameter type) {
            return springs.supportsReturnType(type);
        }

        @Override
        public void handleReturnValue(
                Object value, MethodParameter type, ModelAndViewContainer container, NativeWebRequest request)
                throws Exception {
            request.getNativeResponse(HttpServletResponse.class).addHeader("X-Stamp", "own");
            springs.handleReturnValue(value, type, container, request);
        }
    }

    @Test
    void anApplicationsWrapperOfSpringsHandlerRuns() {
        try (App app = App.start(Stack.TOMCAT, Failures.class, Wrapping.class)) {
            assertThat(Stream.of("/own-404", "/entity/ok", "/created").map(app::get))
                    .allMatch(answer -> answer.header("X-Stamp").equals(List.of("own")));
            app.get("/entity/quota").isProblem(429, "rate_limited");
        }
    }

    static class WrappingAll {
        @Bean
        InitializingBean wrapAll(RequestMappingHandlerAdapter adapter) {
            return () -> adapter.setReturnValueHandlers(adapter.getReturnValueHandlers().stream()
                    .<HandlerMethodReturnValueHandler>map(Stamping::new)
                    .toList());
        }
    }

    @Test
    void wrappersOfEveryHandlerLetNoErrOut() {
        try (App app = App.start(Stack.TOMCAT, Failures.class, WrappingAll.class)) {
            app.get("/entity/quota").isProblem(429, "rate_limited");
            assertThat(app.get("/entity/ok"))
                    .extracting(Answer::stableBody, answer -> answer.header("X-Stamp"))
                    .containsExactly("[{'weightInGrams':5}]", List.of("own"));
        }
    }

    static class MockedMapper {
        @Bean
        tools.jackson.databind.ObjectMapper mocked() {
            return Mockito.mock(tools.jackson.databind.ObjectMapper.class);
        }
    }

    @Test
    void aMockedMapperStaysAMock() {
        try (App app = App.start(Stack.TOMCAT, MockedMapper.class)) {
            assertThat(Mockito.mockingDetails(app.context().getBean("mocked")).isMock())
                    .isTrue();
        }
    }

    @Test
    void aSecondDispatcherServletKnowsResultsToo() {
        try (App app = App.start(Stack.TOMCAT, Failures.class, ExceptionPropagationTest.SecondDispatcher.class)) {
            app.get("/second/result/quota").isProblem(429, "rate_limited");
            app.get("/second/entity/quota").isProblem(429, "rate_limited");
            assertThat(app.get("/second/result/ok").stableBody()).isEqualTo("[{'weightInGrams':5}]");
        }
    }
}
