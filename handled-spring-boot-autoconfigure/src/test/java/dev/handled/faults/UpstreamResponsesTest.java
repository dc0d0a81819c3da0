package dev.handled.faults;

import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.HandleRegistry;
import dev.handled.testing.App;
import dev.handled.testing.Stub;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.assertj.core.api.AbstractStringAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.BeanUtils;
import org.springframework.core.io.FileSystemResource;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.HttpComponentsClientHttpRequestFactory;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.JettyClientHttpRequestFactory;
import org.springframework.http.client.ReactorClientHttpRequestFactory;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import software.amazon.awssdk.http.apache5.Apache5HttpClient;
import software.amazon.awssdk.services.s3.S3Client;

/** What a called service says, as each client and SDK passes it on. */
@Tag("slow")
class UpstreamResponsesTest {

    private static final Duration PATIENT = Duration.ofSeconds(30);
    private static final String ERROR = "{\"error\":{\"type\":\"api_error\",\"message\":\"secret\"}}";
    private static final String PROBLEM = "Content-Type: application/problem+json";

    private static final Set<Writer> WITHOUT_HEADERS =
            Set.of(Writer.APACHE, Writer.GOOGLE_GENAI, Writer.LANGCHAIN4J, Writer.SPRING_AI);

    @AutoClose
    private static final App APP = App.start(null);

    @AutoClose
    private static final Stub STUB = new Stub();

    private static AbstractStringAssert<?> answer(Writer client, int status, String body, String... headers) {
        STUB.replies(status, body, headers);
        return answer(() -> client.post(STUB.url(), PATIENT));
    }

    private static AbstractStringAssert<?> answer(ThrowingCallable call) {
        return Answers.assertOf(APP.bean(HandleRegistry.class), catchThrowable(call));
    }

    /** The JDK's client throws for no status. */
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "JDK")
    void statusesAndWaits(Writer client) {
        answer(client, 429, ERROR).isEqualTo("429 retryable, attempts 3 and 3");
        answer(client, 503, ERROR).isEqualTo("503 retryable, attempts 3 and 3");
        answer(client, 504, ERROR).isEqualTo("504 retryable, attempts 1 and 3");
        answer(client, 502, ERROR).isEqualTo("502, attempts 1 and 3");
        answer(client, 500, ERROR).isEqualTo("502, attempts 1 and 1");
        answer(client, 401, ERROR).startsWith("502, attempts 1");
        if (!WITHOUT_HEADERS.contains(client)) {
            answer(client, 429, ERROR, "Retry-After: 20").isEqualTo("429 retryable 20s, attempts 1 and 1");
            answer(client, 504, ERROR, "Retry-After: 20").isEqualTo("504 retryable 20s, attempts 1 and 1");
            answer(client, 503, ERROR, "x-amz-retry-after: 20000").isEqualTo("503 retryable 20s, attempts 1 and 1");
            answer(client, 502, ERROR, "Retry-After: 20").isEqualTo("502, attempts 1 and 1");
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(REST|WEB)_CLIENT.*|FEIGN|RETROFIT")
    void whatTheBodySaysIsBelieved(Writer client) {
        answer(client, 503, "{\"retryable\":false}", PROBLEM).isEqualTo("503, attempts 1 and 1");
        answer(client, 502, "{\"retryable\":true}", PROBLEM).isEqualTo("502 retryable, attempts 3 and 3");
        answer(client, 504, "{\"retryable\":true}", PROBLEM).isEqualTo("504 retryable, attempts 1 and 3");
        answer(client, 502, "{\"retryable\":\"true\"}", PROBLEM).isEqualTo("502, attempts 1 and 3");
        answer(client, 403, "{\"message\":\"You have exceeded a secondary rate limit.\"}")
                .startsWith("429 retryable");
        answer(client, 403, "{\"message\":\"Resource not accessible\"}").startsWith("502,");
    }

    @ParameterizedTest
    @EnumSource(names = {"GOOGLE_STORAGE", "REST_CLIENT_ON_JDK"})
    void googlesLimitsInA403(Writer client) {
        String body = "{\"error\":{\"code\":403,\"errors\":[{\"reason\":\"%s\"}]}}";

        answer(client, 403, body.formatted("rateLimitExceeded")).startsWith("429 retryable");
        answer(client, 403, body.formatted("userRateLimitExceeded")).startsWith("429 retryable");
        answer(client, 403, body.formatted("forbidden")).startsWith("502,");
    }

    @Test
    void genAisWaitIsInItsDetails() {
        answer(Writer.GOOGLE_GENAI, 429, """
                {"error":{"code":429,"message":"Slow","details":[{"@type":"type.googleapis.com/google.rpc.RetryInfo","retryDelay":"20s"}]}}""").isEqualTo("429 retryable 20s, attempts 1 and 1");
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = "(REST|WEB)_CLIENT.*")
    void aReplyThatMakesNoSenseIsTheirFault(Writer client) throws Exception {
        answer(client, 200, "{not json").isEqualTo("502, attempts 1 and 3");
        answer(client, 200, "{}", "Content-Type: json").isEqualTo("502, attempts 1 and 3");
        answer(client, 400, "{}", "Content-Type: json").startsWith("502, attempts 1");
        for (String garbled : List.of(
                "NONSENSE\r\n\r\n",
                "HTTP/1.1 200 OK\r\nContent-Type: application/json\r\nTransfer-Encoding: chunked\r\n\r\n1\r\n{\r\nzz\r\n")) {
            try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                Background.run(() -> {
                    try (Socket caller = listener.accept()) {
                        caller.getInputStream().readNBytes(1);
                        caller.getOutputStream().write(garbled.getBytes(StandardCharsets.US_ASCII));
                        caller.shutdownOutput();
                        caller.getInputStream().readAllBytes();
                    }
                });
                answer(() -> client.post("http://127.0.0.1:" + listener.getLocalPort(), PATIENT))
                        .isEqualTo("502, attempts 1 and 3");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                JdkClientHttpRequestFactory.class,
                SimpleClientHttpRequestFactory.class,
                HttpComponentsClientHttpRequestFactory.class,
                ReactorClientHttpRequestFactory.class,
                JettyClientHttpRequestFactory.class
            })
    void whatWeCannotSendIsOurFault(Class<ClientHttpRequestFactory> factory, @TempDir Path directory) {
        STUB.replies(200, "{}");
        RestClient client = RestClient.builder()
                .baseUrl(STUB.url())
                .requestFactory(BeanUtils.instantiateClass(factory))
                .build();

        answer(() -> client.post()
                        .body(new FileSystemResource(directory.resolve("missing")))
                        .retrieve()
                        .toBodilessEntity())
                .isEqualTo("500, attempts 1 and 1");
        answer(() -> client.post()
                        .header("Content-Type", "json")
                        .body(List.of())
                        .retrieve()
                        .toBodilessEntity())
                .isEqualTo("500, attempts 1 and 1");
    }

    @Test
    void soIsAMissingFileUnderWebClient(@TempDir Path directory) {
        STUB.replies(200, "{}");

        answer(() -> WebClient.create(STUB.url())
                        .post()
                        .bodyValue(new FileSystemResource(directory.resolve("missing")))
                        .retrieve()
                        .toBodilessEntity()
                        .block())
                .isEqualTo("500, attempts 1 and 1");
    }

    @Test
    void aCutDownloadIsTheirFaultAndAnExistingFileOurs(@TempDir Path directory) throws IOException {
        Path existing = Files.writeString(directory.resolve("existing"), "");
        try (S3Client s3 = Writer.aws(S3Client.builder(), STUB.url())
                .forcePathStyle(true)
                .httpClientBuilder(Apache5HttpClient.builder())
                .build()) {
            STUB.replies(200, "{}");
            answer(() -> s3.getObject(get -> get.bucket("bucket").key("key"), existing))
                    .isEqualTo("500, attempts 1 and 1");

            STUB.breaksOff();
            answer(() -> s3.getObject(get -> get.bucket("bucket").key("key")).readAllBytes())
                    .isEqualTo("502, attempts 1 and 3");
            answer(() -> s3.getObjectAsBytes(get -> get.bucket("bucket").key("key")))
                    .isEqualTo("502, attempts 1 and 3");
        }
    }
}
