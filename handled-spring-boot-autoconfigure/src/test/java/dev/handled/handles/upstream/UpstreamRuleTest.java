package dev.handled.handles.upstream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.anthropic.models.messages.MessageCreateParams;
import com.openai.models.chat.completions.ChatCompletionCreateParams;
import dev.handled.HandleRegistry;
import dev.handled.handles.web.WebHandles;
import dev.handled.outcome.Outcome;
import dev.handled.property.ErrorKind;
import dev.handled.property.RateLimit;
import dev.handled.property.RetryHint;
import dev.handled.property.UpstreamError;
import dev.handled.testing.App;
import dev.handled.testing.Stub;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.http.MediaType;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.web.client.RestClient;

/** Every client's real exceptions follow the one rule. */
@Tag("slow")
class UpstreamRuleTest {

    private static final HandleRegistry REGISTRY = registry(ErrorKind.RATE_LIMITED);

    @AutoClose
    private static final Stub STUB = new Stub();

    private static HandleRegistry registry(ErrorKind rateLimitedAs) {
        HandleRegistry.Builder builder = HandleRegistry.builder();
        WebHandles.addTo(builder, new StaticListableBeanFactory());
        UpstreamHandles.addTo(builder, rateLimitedAs, Clock.systemUTC());
        return builder.build();
    }

    private static String answer(Throwable error) {
        Outcome outcome = Outcome.of(REGISTRY, new CompletionException(error));
        assertThat(outcome.message()).isEmpty();
        assertThat(outcome.violations()).isEmpty();
        assertThat(outcome.property(RateLimit.class).flatMap(RateLimit::quota)).isEmpty();
        return outcome.status()
                + (outcome.retryable() ? " retryable" : "")
                + outcome.retryAfter().map(wait -> " " + wait.toSeconds() + "s").orElse("");
    }

    static Stream<Arguments> replies() {
        return Stream.of(
                arguments(429, List.of("Retry-After: 17", "X-RateLimit-Limit: 5"), "429 retryable 17s"),
                arguments(429, List.of(), "429 retryable"),
                arguments(429, List.of("Retry-After: soon"), "429 retryable"),
                arguments(403, List.of("X-RateLimit-Remaining: 0", "X-RateLimit-Reset: 9"), "429 retryable 9s"),
                arguments(403, List.of("X-RateLimit-Remaining: 4", "X-RateLimit-Reset: 9"), "502"),
                arguments(503, List.of("Retry-After: 4"), "503 retryable 4s"),
                arguments(529, List.of(), "503 retryable"),
                arguments(503, List.of("X-Should-Retry: false"), "503"),
                arguments(409, List.of("Stripe-Should-Retry: true"), "502 retryable"),
                arguments(504, List.of(), "504 retryable"),
                arguments(500, List.of("Retry-After: 4"), "502"),
                arguments(401, List.of("WWW-Authenticate: Bearer"), "502"),
                arguments(404, List.of(), "502"));
    }

    @ParameterizedTest
    @MethodSource
    void replies(int status, List<String> headers, String expected) {
        STUB.replies(status, "{\"detail\":\"secret\"}", headers.toArray(String[]::new));

        assertThat(Clients.values()).allSatisfy(client -> {
            Throwable failure = client.failure(STUB.url());
            assertThat(answer(failure)).isEqualTo(expected);
            assertThat(REGISTRY.handle(failure, UpstreamError.class).map(UpstreamError::status))
                    .contains(status);
        });
    }

    @ParameterizedTest
    @EnumSource
    void callsThatBringNoReadableReply(Clients client) {
        assertThat(answer(client.failure(Stub.closedUrl()))).as("refused").isEqualTo("502 retryable");
        STUB.replies(200, "{not json");
        assertThat(answer(client.failure(STUB.url()))).as("unreadable").isEqualTo("502");
        STUB.breaksOff();
        assertThat(answer(client.failure(STUB.url()))).as("broken off").isEqualTo("502");
        STUB.hangs();
        assertThat(answer(client.failure(STUB.url(), Duration.ofMillis(200))))
                .as("timeout")
                .isEqualTo("504 retryable");
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "AWS")
    void aSpentBudgetIsNotCuredByWaiting(Clients client) {
        for (String error : List.of(
                "{\"code\":\"insufficient_quota\"}",
                "{\"type\":\"rate_limit_error\",\"details\":{\"error_code\":\"enforced_spend_limit_reached\"}}")) {
            STUB.replies(429, "{\"error\":" + error + "}", "Retry-After: 1");
            Throwable failure = client.failure(STUB.url());

            assertThat(answer(failure)).isEqualTo("502");
            assertThat(REGISTRY.handle(failure, RetryHint.class)).contains(RetryHint.no());
            assertThat(REGISTRY.handle(failure, RateLimit.class)).isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"AWS", "OPENAI", "ANTHROPIC"})
    void aProblemIsReadUpTo64KiB(Clients client) {
        STUB.replies(
                404,
                "{\"code\":\"no_parcel\",\"pad\":\"" + "x".repeat(66_000) + "\",\"detail\":\"late\"}",
                "Content-Type: application/problem+json");
        assertThat(REGISTRY.handle(client.failure(STUB.url()), UpstreamError.class))
                .contains(new UpstreamError(404, Optional.of("no_parcel"), Optional.empty()));

        STUB.replies(404, "{\"detail\":\"No parcel\"}", "Content-Type: application/problem+json; charset=utf-8");
        assertThat(REGISTRY.handle(client.failure(STUB.url()), UpstreamError.class))
                .contains(new UpstreamError(404, Optional.empty(), Optional.of("No parcel")));
    }

    @Test
    void awsThrottlingIsARateLimitWhateverItsStatus() {
        STUB.replies(
                400,
                "{\"__type\":\"com.amazonaws.dynamodb.v20120810#ProvisionedThroughputExceededException\",\"message\":\"Slow\"}");
        Throwable failure = Clients.AWS.failure(STUB.url());

        assertThat(answer(failure)).isEqualTo("429 retryable");
        assertThat(REGISTRY.handle(failure, UpstreamError.class))
                .contains(new UpstreamError(
                        400, Optional.of("ProvisionedThroughputExceededException"), Optional.of("Slow")));
    }

    @Test
    void anErrorInsideAStreamIsReadByItsType() {
        Duration timeout = Duration.ofSeconds(30);
        STUB.replies(
                200,
                "event: error\ndata: {\"type\":\"error\",\"error\":{\"type\":\"overloaded_error\",\"message\":\"Busy\"}}\n\n",
                "Content-Type: text/event-stream");
        MessageCreateParams message = MessageCreateParams.builder()
                .model("model")
                .maxTokens(1)
                .addUserMessage("hi")
                .build();
        try (var events = Clients.anthropic(STUB.url(), timeout).messages().createStreaming(message)) {
            assertThat(answer(catchThrowable(() -> events.stream().forEach(event -> {}))))
                    .isEqualTo("503 retryable");
        }

        STUB.replies(
                200,
                "data: {\"error\":{\"code\":\"rate_limit_exceeded\",\"message\":\"Slow\"}}\n\n",
                "Content-Type: text/event-stream");
        ChatCompletionCreateParams chat = ChatCompletionCreateParams.builder()
                .model("model")
                .addUserMessage("hi")
                .build();
        try (var events =
                Clients.openAi(STUB.url(), timeout).chat().completions().createStreaming(chat)) {
            assertThat(answer(catchThrowable(() -> events.stream().forEach(event -> {}))))
                    .isEqualTo("429 retryable");
        }
    }

    @Test
    void theJdkClientsFailuresAreToldFromOtherIo() {
        STUB.hangs();
        HttpRequest slow = HttpRequest.newBuilder(URI.create(STUB.url()))
                .timeout(Duration.ofMillis(200))
                .build();
        HttpRequest refused =
                HttpRequest.newBuilder(URI.create(Stub.closedUrl())).build();

        assertThat(answer(catchThrowable(() -> App.CLIENT.send(slow, HttpResponse.BodyHandlers.discarding()))))
                .isEqualTo("504 retryable");
        assertThat(answer(catchThrowable(() -> App.CLIENT.send(refused, HttpResponse.BodyHandlers.discarding()))))
                .isEqualTo("502 retryable");
        assertThat(answer(catchThrowable(() -> App.CLIENT
                        .sendAsync(refused, HttpResponse.BodyHandlers.discarding())
                        .join())))
                .isEqualTo("502 retryable");
        assertThat(answer(new ConnectException())).isEqualTo("500");
    }

    @Test
    void aRequestThatWeCannotWriteIsOurOwnFault() {
        RestClient client = RestClient.builder()
                .baseUrl(STUB.url())
                .requestFactory(new JdkClientHttpRequestFactory(App.CLIENT))
                .build();

        assertThat(answer(catchThrowable(() -> client.post()
                        .contentType(MediaType.IMAGE_PNG)
                        .body(List.of())
                        .retrieve()
                        .toBodilessEntity())))
                .isEqualTo("500");
    }

    @Test
    void aSettingMakesAnUpstreamLimitA503() {
        STUB.replies(429, "", "Retry-After: 17");

        assertThat(Outcome.of(registry(ErrorKind.UNAVAILABLE), Clients.REST_CLIENT.failure(STUB.url())))
                .hasToString("503 unavailable, retry after PT17S, decided by rest-client");
    }
}
