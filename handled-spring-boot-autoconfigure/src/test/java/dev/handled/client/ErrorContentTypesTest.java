package dev.handled.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.outcome.OutcomeResolver;
import dev.handled.testing.App;
import dev.handled.testing.Stub;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;

class ErrorContentTypesTest {

    @AutoClose
    private static final Stub SERVICE = new Stub();

    @ParameterizedTest
    @ValueSource(strings = {"jdk", "simple", "http-components", "jetty", "reactor"})
    void aCalledServicesStatusSurvivesAMalformedContentType(String client) {
        try (App app = App.start(
                null,
                "spring.http.clients.imperative.factory=" + client,
                "spring.http.clients.reactive.connector=" + client.replace("simple", "jdk"))) {
            RestClient blocking =
                    app.bean(RestClient.Builder.class).baseUrl(SERVICE.url()).build();
            WebClient reactive =
                    app.bean(WebClient.Builder.class).baseUrl(SERVICE.url()).build();
            for (String type : List.of("json", "application/json; charset=nonsense", "application/json, text/plain")) {
                // Apache's client would sleep through a Retry-After itself.
                SERVICE.replies(429, "{}", "Content-Type: " + type, "Retry-After-Ms: 7000", "Retry-After: 0");

                assertThat(Stream.<ThrowingCallable>of(
                                        () -> blocking.get().retrieve().body(String.class),
                                        () -> reactive.get()
                                                .retrieve()
                                                .bodyToMono(String.class)
                                                .block())
                                .map(call -> app.bean(OutcomeResolver.class).resolve(catchThrowable(call)))
                                .map(outcome -> outcome.status() + " "
                                        + outcome.retryAfter().orElse(null)))
                        .as(type)
                        .containsOnly("429 PT7S");
            }
        }
    }
}
