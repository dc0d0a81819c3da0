package dev.handled.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.Result;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RetryHint;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Failures;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import dev.handled.webflux.ReactiveProblemWriter;
import dev.handled.webmvc.ProblemWriter;
import jakarta.servlet.Filter;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.web.error.ErrorPage;
import org.springframework.boot.web.error.ErrorPageRegistrar;
import org.springframework.boot.webflux.error.ErrorWebExceptionHandler;
import org.springframework.boot.webmvc.error.ErrorController;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import reactor.core.publisher.Mono;

/** What an application had set up for its errors keeps working. */
class ApplicationErrorHandlersTest {

    @RestControllerAdvice
    static class Unordered {

        @ExceptionHandler
        ResponseEntity<String> missing(Failures.OrderMissing error) {
            return ResponseEntity.status(410).body("own advice");
        }

        @ExceptionHandler
        Result<Void, ErrorKind> locked(Failures.Locked error) {
            return Result.err(ErrorKind.CONFLICT);
        }

        @ExceptionHandler
        void passOn(ResponseStatusException error) {
            throw error;
        }
    }

    @ParameterizedTest
    @EnumSource
    void itsAdviceComesFirstAndMayPassOn(Stack stack) {
        try (App app = App.start(stack, Failures.class, Unordered.class, Local.class)) {
            assertThat(app.get("/controller/missing"))
                    .extracting(Answer::status, Answer::body)
                    .containsExactly(410, "own advice");
            app.get("/controller/quota").isProblem(429, "rate_limited");
            app.get("/controller/annotated").isProblem(409, "conflict");
            assertThat(app.get("/local"))
                    .extracting(Answer::status, Answer::body)
                    .containsExactly(200, "own method");
            assertThat(app.get("/controller/status")
                            .isProblem(499, "status_499")
                            .body())
                    .contains("Too slow");
        }
    }

    static class LateSingleton {
        @Bean
        static BeanFactoryPostProcessor adds() {
            return beans -> beans.registerSingleton("late", new Unordered());
        }
    }

    /** It runs after the starter's, as that of another auto-configuration may. */
    static class LateDefinition {
        @Bean
        static BeanDefinitionRegistryPostProcessor addsLast() {
            BeanFactoryPostProcessor adds = beans -> ((BeanDefinitionRegistry) beans)
                    .registerBeanDefinition("late", new RootBeanDefinition(Unordered.class));
            return registry -> registry.registerBeanDefinition(
                    "adds", new RootBeanDefinition(BeanFactoryPostProcessor.class, () -> adds));
        }
    }

    @Order(0)
    static class WithOrder extends Unordered {}

    static class RegisteredByABean {
        RegisteredByABean(ConfigurableListableBeanFactory beans) {
            beans.registerSingleton("late", new WithOrder());
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {LateSingleton.class, LateDefinition.class, RegisteredByABean.class})
    void itsAdviceComesFirstThoughRegisteredAfterOurs(Class<?> late) {
        try (App app = App.start(Stack.TOMCAT, Failures.class, late)) {
            assertThat(app.get("/controller/missing"))
                    .extracting(Answer::status, Answer::body)
                    .containsExactly(410, "own advice");
            app.get("/controller/quota").isProblem(429, "rate_limited");
        }
    }

    @RestController
    static class Local {
        @GetMapping("/local")
        String fail() {
            throw new ArithmeticException();
        }

        @ExceptionHandler
        String own(ArithmeticException error) {
            return "own method";
        }
    }

    @RestControllerAdvice
    static class CatchAll {

        @ExceptionHandler
        ResponseEntity<String> everything(Exception error) {
            return ResponseEntity.status(418).body("own advice");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void aCatchAllWinsAndIsPointedOutOnce(Stack stack) {
        try (Logs logs = new Logs();
                App app = App.start(stack, Failures.class, CatchAll.class)) {
            assertThat(app.get("/controller/quota").status()).isEqualTo(418);
            assertThat(logs.lines())
                    .filteredOn(line -> line.contains("catches every exception"))
                    .singleElement()
                    .asString()
                    .contains("CatchAll.everything");
        }
    }

    @RestControllerAdvice
    record ServletAdopter(ProblemWriter problems) {
        @ExceptionHandler
        ResponseEntity<byte[]> everything(Exception error, HttpServletRequest request) {
            return problems.toEntity(error, request);
        }
    }

    @RestControllerAdvice
    record ReactiveAdopter(ReactiveProblemWriter problems) {
        @ExceptionHandler
        ResponseEntity<byte[]> everything(Exception error, ServerWebExchange exchange) {
            return problems.toEntity(error, exchange);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void anExistingHandlerCanAskForOurResponse(Stack stack) {
        try (Logs logs = new Logs();
                App app = App.start(
                        stack, Failures.class, stack == Stack.NETTY ? ReactiveAdopter.class : ServletAdopter.class)) {
            assertThat(app.get("/controller/quota", "Accept", "text/csv")
                            .isProblem(429, "rate_limited")
                            .header("Retry-After"))
                    .containsExactly("30");
            assertThat(logs.lines()).noneMatch(line -> line.contains("catches every exception"));
        }
    }

    static class WritingFilters {
        private static final Problem CLOSED =
                Problem.of(ErrorKind.UNAVAILABLE).with(RetryHint.after(Duration.ofMinutes(5)));

        @Bean
        @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
        Filter servlet(ProblemWriter problems) {
            return (request, response, chain) ->
                    problems.write(CLOSED, (HttpServletRequest) request, (HttpServletResponse) response);
        }

        @Bean
        @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
        WebFilter reactive(ReactiveProblemWriter problems) {
            return (exchange, chain) -> problems.write(CLOSED, exchange);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void aFilterCanWriteOurResponseWithoutThrowing(Stack stack) {
        try (App app = App.start(stack, WritingFilters.class)) {
            assertThat(app.get("/orders").isProblem(503, "unavailable").header("Retry-After"))
                    .containsExactly("300");
        }
    }

    @RestController
    static class OwnController implements ErrorController {

        @RequestMapping("/error")
        String error(HttpServletRequest request) {
            return "own "
                    + (request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) instanceof Throwable error
                            ? error.getClass().getSimpleName()
                            : request.getAttribute(RequestDispatcher.ERROR_MESSAGE));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void itsErrorControllerGetsAllThatWasNotDeclaredToUs(Stack stack) {
        try (App app = App.start(stack, Failures.class, OwnController.class)) {
            assertThat(Stream.of("/controller/bug", "/filter/bug", "/nowhere", "/send-error/403")
                            .map(app::get))
                    .extracting(Answer::status, Answer::body)
                    .containsExactly(
                            tuple(500, "own IllegalArgumentException"),
                            tuple(500, "own IllegalArgumentException"),
                            tuple(404, "own NoResourceFoundException"),
                            tuple(403, "own secret"));
            app.get("/controller/quota").isProblem(429, "rate_limited");
        }
    }

    static class OwnReactiveHandler implements ErrorWebExceptionHandler {
        @Override
        public Mono<Void> handle(ServerWebExchange exchange, Throwable error) {
            return Mono.fromRunnable(() -> exchange.getResponse().setRawStatusCode(418));
        }
    }

    @Test
    void soDoesItsReactiveErrorHandler() {
        try (App app = App.start(Stack.NETTY, Failures.class, OwnReactiveHandler.class)) {
            assertThat(app.get("/controller/bug").status()).isEqualTo(418);
            app.get("/controller/quota").isProblem(429, "rate_limited");
        }
    }

    @RestController
    static class Older {

        @Bean
        ErrorPageRegistrar singlePageApp() {
            return registry -> registry.addErrorPages(new ErrorPage(HttpStatus.NOT_FOUND, "/index"));
        }

        @GetMapping("/index")
        String index() {
            return "own page";
        }

        @Bean
        HandlerExceptionResolver lateResolver() {
            return (request, response, handler, error) -> {
                response.setStatus(418);
                return new ModelAndView();
            };
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void itsContainerPagesAndLateResolversStillGetTheirTurn(Stack stack) {
        try (App app = App.start(stack, Failures.class, Older.class)) {
            assertThat(app.get("/nowhere"))
                    .extracting(Answer::status, Answer::body)
                    .containsExactly(404, "own page");
            assertThat(app.get("/controller/bug").status()).isEqualTo(418);
            app.get("/controller/missing").isProblem(404, "order_missing");
        }
    }

    @ParameterizedTest
    @EnumSource
    void itsHtmlPagesAreForBrowsersWithOurStatusAndWait(Stack stack) {
        String browser = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8";
        try (App app = App.start(stack, Failures.class, "spring.web.resources.static-locations=classpath:/pages/")) {
            for (String path : List.of("/controller/quota", "/filter/quota", "/result/quota")) {
                try (Logs logs = new Logs()) {
                    Answer page = app.get(path, "Accept", browser);

                    assertThat(page.body()).contains("Our own page");
                    assertThat(List.of(page.status(), page.header("Retry-After"), page.header("Cache-Control")))
                            .containsExactly(429, List.of("30"), List.of("no-store"));
                    assertThat(logs.only()).contains("429");
                }
            }
            app.get("/controller/quota").isProblem(429, "rate_limited");
            app.get("/controller/quota", "Accept", "application/json, text/html;q=0.1")
                    .isProblem(429, "rate_limited");
            app.get("/controller/bug", "Accept", browser).isProblem(500, "internal");
        }
    }

    static class OwnRegistry {
        @Bean
        HandleRegistry own() {
            return HandleRegistry.builder()
                    .add(ErrorKind.class, Handle.on(IllegalArgumentException.class, error -> ErrorKind.CONFLICT))
                    .build();
        }
    }

    @Test
    void itsOwnRegistryIsUsedAndSpringsErrorsKeepTheirStatus() {
        try (App app = App.start(Stack.TOMCAT, Failures.class, OwnRegistry.class)) {
            app.get("/controller/bug").isProblem(409, "conflict");
            app.get("/nowhere").isProblem(404, "not_found");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "NETTY"})
    void switchedOffBootAnswersAsBefore(Stack stack) {
        try (App app = App.start(stack, Failures.class, "handled.enabled=false")) {
            assertThat(app.get("/controller/quota").stableBody()).contains("'timestamp'", "'status':500");
        }
    }
}
