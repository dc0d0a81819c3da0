package dev.handled.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Handle;
import dev.handled.HandlePack;
import dev.handled.HandleRegistry;
import dev.handled.catalog.AsProblem;
import dev.handled.docs.Examples.AcmeException;
import dev.handled.docs.Manual;
import dev.handled.handles.upstream.UpstreamRule;
import dev.handled.outcome.FailureListener;
import dev.handled.outcome.FailureReporter;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.OutcomeResolver;
import dev.handled.outcome.ProblemTexts;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import dev.handled.webmvc.ProblemWriter;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import java.net.ConnectException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

class ExtensionPointsTest {

    static class Plain extends RuntimeException {}

    static class Mapped extends RuntimeException {}

    @AsProblem(kind = ErrorKind.NOT_FOUND)
    static class Annotated extends RuntimeException {}

    static class Library {

        /** It depends on the registry, and adds one handle with the method that is meant for applications. */
        @Bean
        HandlePack pack(HandleRegistry unused) {
            return registry -> registry.add(
                            "wide",
                            ErrorKind.class,
                            Handle.on(
                                    RuntimeException.class,
                                    e -> e.getClass().getEnclosingClass() == ExtensionPointsTest.class
                                            ? ErrorKind.CONFLICT
                                            : null))
                    .addBuiltIn(
                            "timeouts", ErrorKind.class, Handle.on(TimeoutException.class, e -> ErrorKind.UNAVAILABLE));
        }
    }

    @RestController
    static class Api {

        final List<String> heard = new CopyOnWriteArrayList<>();
        final List<Integer> decided = new CopyOnWriteArrayList<>();
        final List<Throwable> filtered = new CopyOnWriteArrayList<>();

        @GetMapping("/plain")
        void plain() {
            throw new Plain();
        }

        @GetMapping("/acme/{status}")
        void acme(@PathVariable int status) {
            throw new AcmeException(status, new ConnectException());
        }

        @Bean
        @Order(1)
        FailureListener broken() {
            return (outcome, errorId) -> {
                throw new IllegalStateException("broken listener");
            };
        }

        @Bean
        @Order(2)
        FailureListener recording(OutcomeResolver dependsOnTheReporter) {
            return (outcome, errorId) -> heard.add(outcome.code() + " " + errorId.orElse("none"));
        }

        @Bean
        Filter rollingBack(ObjectProvider<ProblemWriter> writer) {
            return (request, response, chain) -> {
                try {
                    chain.doFilter(request, response);
                } catch (ServletException failure) {
                    filtered.add(failure.getCause());
                    decided.add(writer.getObject()
                            .decide(failure, (HttpServletRequest) request)
                            .status());
                    throw failure;
                }
            };
        }
    }

    @Test
    void aPackRanksAfterTheApplicationAndBeforeTheStarter() {
        try (App app = App.start(
                null,
                Library.class,
                "handled.mappings[0].exception=" + Mapped.class.getName(),
                "handled.mappings[0].status=410")) {
            assertThat(Stream.of(new Mapped(), new Annotated(), new Plain(), new TimeoutException())
                            .map(error -> app.bean(OutcomeResolver.class)
                                    .resolve(error)
                                    .status()))
                    .containsExactly(410, 404, 409, 503);
        }
    }

    @Test
    void aFilterStillSeesAPacksExceptionAndListenersHearOfEachFailure() {
        try (Logs logs = new Logs();
                App app = App.start(Stack.TOMCAT, Library.class, Api.class, Manual.beans("HandlePack acmeClient"))) {
            app.get("/plain").isProblem(409, "conflict");
            assertThat(app.bean(Api.class).filtered).singleElement().isInstanceOf(Plain.class);

            assertThat(app.get("/acme/429").isProblem(429, "rate_limited").header("Retry-After"))
                    .containsExactly("30");
            JsonNode refused =
                    app.get("/acme/0").isProblem(502, "upstream_failed").json();

            assertThat(refused.path("retryable").asBoolean()).isTrue();
            assertThat(app.bean(Api.class).heard)
                    .containsExactly(
                            "conflict none",
                            "rate_limited none",
                            "upstream_failed " + refused.path("errorId").asString());
            assertThat(logs.lines())
                    .filteredOn(line -> line.contains("broken listener"))
                    .hasSize(1);
        }
    }

    static class OwnReporter {
        @Bean
        FailureReporter reporter() {
            return new FailureReporter(Map.of(), outcome -> {});
        }
    }

    @Test
    void anAdapterGetsTheTranslatedTextsAndListenersWorkWithTheApplicationsReporter() {
        try (App app = App.start(null, Api.class, OwnReporter.class, "spring.messages.basename=i18n/declared")) {
            OutcomeResolver resolver = app.bean(OutcomeResolver.class);
            Outcome outcome = resolver.resolve(Problem.of(ErrorKind.NOT_FOUND)
                    .code("plain")
                    .message("Some left")
                    .extension("left", 7));

            assertThat(resolver.describe(outcome, () -> Locale.GERMAN).detail()).contains("Noch 7");
            assertThat(resolver.describe(resolver.resolve(new Plain()), () -> Locale.GERMAN))
                    .isEqualTo(new ProblemTexts(
                            "Internal Server Error", Optional.empty(), Optional.empty(), Optional.empty()));
            assertThat(resolver.report(outcome, () -> "job")).isEmpty();
            assertThat(app.bean(Api.class).heard).containsExactly("plain none");
        }
    }

    static class Refused extends RuntimeException {
        Refused(Throwable cause) {
            super(cause);
        }
    }

    @ResponseStatus(HttpStatus.GONE)
    static class Withdrawn extends Plain {}

    @RestController
    @AutoConfigurationPackage
    static class Neighbours {
        @GetMapping("/refused")
        void refused() {
            throw new Refused(new AccessDeniedException("no"));
        }

        @GetMapping("/withdrawn")
        void withdrawn() {
            throw new Withdrawn();
        }

        @Bean
        SecurityFilterChain open(HttpSecurity http) {
            return http.build();
        }
    }

    @Test
    void aFilterSeesAPacksExceptionThatHasASecurityCause() {
        try (App app = App.start(Stack.TOMCAT, Library.class, Api.class, Neighbours.class, App.With.SECURITY)) {
            app.get("/refused").isProblem(409, "conflict");
            assertThat(app.bean(Api.class).decided).containsExactly(409);
        }
    }

    @Test
    void aPackYieldsToTheApplicationsResponseStatus() {
        try (App app = App.start(Stack.TOMCAT, Library.class, Neighbours.class, App.With.SECURITY)) {
            app.get("/withdrawn").isProblem(410, "gone");
        }
    }

    @Test
    void theUpstreamRuleTakesAResponseWithNoHeadersAndNoBody() {
        try (App app = App.start(null)) {
            assertThat(app.bean(UpstreamRule.class).forResponse(503, null, null).properties())
                    .first()
                    .isEqualTo(ErrorKind.UNAVAILABLE);
        }
    }
}
