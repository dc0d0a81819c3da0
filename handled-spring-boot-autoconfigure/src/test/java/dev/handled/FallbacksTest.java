package dev.handled;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.handled.internal.exception.PrivateFields;
import dev.handled.outcome.Outcome;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import dev.handled.webflux.ReactiveProblemWriter;
import dev.handled.webmvc.ProblemWriter;
import io.grpc.Metadata;
import io.grpc.Status;
import io.r2dbc.spi.R2dbcTimeoutException;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import kotlin.time.TestTimeSource;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.ai.retry.NonTransientAiException;
import org.springframework.ai.retry.RetryUtils;
import org.springframework.beans.TypeMismatchException;
import org.springframework.core.codec.DecodingException;
import org.springframework.core.retry.RetryPolicy;
import org.springframework.core.retry.RetryTemplate;
import org.springframework.core.retry.Retryable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.redis.RedisConnectionFailureException;
import org.springframework.http.HttpStatus;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.mock.http.MockHttpInputMessage;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.mock.web.server.MockServerWebExchange;
import org.springframework.validation.BindException;
import org.springframework.validation.ObjectError;
import org.springframework.web.client.ResourceAccessException;
import org.springframework.web.client.RestClient;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebInputException;
import org.springframework.web.servlet.HandlerMapping;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.core.exception.SdkClientException;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.json.JsonMapper;

/** What happens where a library no longer words, names or throws something as it does today. Each case ends safely. */
class FallbacksTest {

    @AutoClose
    private static final Apps APPS = new Apps();

    private static <T extends Throwable> T madeIn(String className, T error) {
        error.setStackTrace(new StackTraceElement[] {new StackTraceElement(className, "renamed", null, 1)});
        return error;
    }

    private static HttpMessageNotReadableException unreadable(Throwable cause) {
        return new HttpMessageNotReadableException("secret", cause, new MockHttpInputMessage(new byte[0]));
    }

    static Stream<Arguments> rewordings() {
        BindException kotlins = new BindException(new Object(), "form");
        kotlins.addError(new ObjectError(String.class.getName(), "secret"));
        ResponseStatusException stackless = new ResponseStatusException(HttpStatus.GONE, "secret");
        stackless.setStackTrace(new StackTraceElement[0]);
        return Stream.of(
                arguments(
                        "Jackson's wording",
                        unreadable(MismatchedInputException.from(null, String.class, "secret")),
                        "400 type_mismatch"),
                arguments("Spring's missing body", unreadable(null), "400 malformed"),
                arguments(
                        "Spring's reactive missing body",
                        madeIn("org.springframework.web.Moved", new ServerWebInputException("secret")),
                        "400"),
                arguments(
                        "the multipart parser's names",
                        new MultipartException("secret", new IOException("secret")),
                        "500"),
                arguments("Kotlin's null check", kotlins, "400 invalid"),
                arguments(
                        "the binder's frames",
                        madeIn("org.springframework.Moved", new TypeMismatchException("secret", Long.class)),
                        "500"),
                arguments("a status exception's frames", stackless, "410"),
                arguments("WebClient's checkpoint", new DecodingException("secret"), "500"),
                arguments(
                        "RestClient's frames",
                        madeIn(
                                "org.springframework.web.client.Moved",
                                new InvalidMediaTypeException("secret", "secret")),
                        "500"),
                arguments("a client's frames", madeIn("moved.Client", new ConnectException("secret")), "500"),
                arguments(
                        "a connect timeout's wording",
                        new ResourceAccessException("secret", new SocketTimeoutException("secret")),
                        "504 UNKNOWN"),
                arguments(
                        "a full queue's name",
                        new ResourceAccessException("secret", new IOException("secret")),
                        "502 UNKNOWN"),
                arguments("Spring AI's wording", new NonTransientAiException("secret 429"), "500"),
                arguments(
                        "Gen AI's wording",
                        new com.google.genai.errors.ClientException(429, "secret", "secret"),
                        "429 NONE"),
                arguments(
                        "the wording of gRPC's transport",
                        Status.UNAVAILABLE.withDescription("secret").asRuntimeException(new Metadata()),
                        "502 UNKNOWN"),
                arguments(
                        "a driver's frames",
                        madeIn("moved.Connector", new SQLException("secret", "08S01")),
                        "502 UNKNOWN"),
                arguments("Hikari's wording", new SQLException("secret"), "500"),
                arguments("SQLite's wording", new SQLiteException("secret", SQLiteErrorCode.SQLITE_CONSTRAINT), "500"),
                arguments("the wording of R2DBC's pool", new R2dbcTimeoutException("secret"), "504 UNKNOWN"),
                arguments(
                        "Redis's wording",
                        new RedisConnectionFailureException("secret", new IllegalStateException("secret")),
                        "502 UNKNOWN"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void rewordings(String changed, Throwable error, String expected) {
        Outcome outcome = Outcome.of(APPS.on(Stack.TOMCAT).bean(HandleRegistry.class), error);

        assertThat(outcome.status()
                        + outcome.violations().stream()
                                .map(fault -> " " + fault.code())
                                .collect(Collectors.joining())
                        + outcome.effect().map(effect -> " " + effect).orElse(""))
                .isEqualTo(expected);
        assertThat(outcome.message()).isEmpty();
        assertThat(outcome.violations()).noneMatch(fault -> fault.detail().contains("secret"));
    }

    record Named(String name) {
        Named {
            throw new NullPointerException(name);
        }
    }

    private static Throwable nullCheck(String message) {
        return unreadable(
                catchThrowable(() -> JsonMapper.shared().readValue("{\"name\":\"" + message + "\"}", Named.class)));
    }

    private static Throwable afterAnAttempt(String message) {
        Throwable last = AwsServiceException.builder().statusCode(503).build();
        last.addSuppressed(SdkClientException.create(message));
        return last;
    }

    static Stream<Arguments> rewordingsThatLoseADetail() {
        String balancer = "org.springframework.cloud.loadbalancer.Client";
        String none = "No instances available for stock";
        return Stream.of(
                arguments(
                        "Lombok's wording",
                        nullCheck("name is marked non-null but is null"),
                        "400 required",
                        nullCheck("name is null"),
                        "400 invalid"),
                arguments(
                        "the load balancer's wording",
                        madeIn(balancer, new IllegalStateException(none)),
                        "503 NONE",
                        madeIn(balancer, new IllegalStateException("None")),
                        "500"),
                arguments(
                        "the load balancer's frames",
                        madeIn(balancer, new IllegalStateException(none)),
                        "503 NONE",
                        madeIn("moved.Client", new IllegalStateException(none)),
                        "500"),
                arguments(
                        "Hibernate's wording",
                        new org.hibernate.TransactionException("Transaction timeout expired"),
                        "504 UNKNOWN",
                        new org.hibernate.TransactionException("Too late"),
                        "500"),
                arguments(
                        "the wording of AWS's attempts",
                        afterAnAttempt("Request attempt 1 failure: Read timed out"),
                        "502 UNKNOWN",
                        afterAnAttempt("Try 1: Read timed out"),
                        "503 NONE"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void rewordingsThatLoseADetail(String changed, Throwable today, String known, Throwable reworded, String fallback) {
        rewordings(changed, today, known);
        rewordings(changed, reworded, fallback);
    }

    @Test
    void withoutSpringAisFrameBothLayersRetry() {
        RetryTemplate twice = new RetryTemplate(
                RetryPolicy.builder().maxRetries(1).delay(Duration.ZERO).build());
        try (Stub model = new Stub();
                App app = App.start(null, "handled.clients.retry=true")) {
            model.replies(503, "", "Retry-After-Ms: 1");
            RestClient client = app.bean(RestClient.Builder.class).build();
            Retryable<String> call =
                    () -> client.get().uri(model.url()).retrieve().body(String.class);

            assertThatException().isThrownBy(() -> RetryUtils.execute(twice, call));
            assertThat(model.requests()).isEqualTo(2);

            assertThatException().isThrownBy(() -> twice.execute(call));
            assertThat(model.requests()).isEqualTo(2 + 6);
        }
    }

    private static <T extends Throwable> T withFrames(T error, String... methods) {
        error.setStackTrace(Stream.of(methods)
                .map(method -> method.split("#", 2))
                .map(parts -> new StackTraceElement(parts[0], parts[1], null, 1))
                .toArray(StackTraceElement[]::new));
        return error;
    }

    static Stream<Arguments> rewordingsThatNeedTheRequest() {
        String binder = "org.springframework.web.bind.ServletRequestDataBinder#bind";
        String dataBinder = "org.springframework.validation.DataBinder#doBind";
        String valueClass = "kotlin.time.Duration#constructor-impl";
        return Stream.of(
                arguments(
                        "the binder's frames",
                        withFrames(new NumberFormatException("For input string: \"x\""), dataBinder, binder),
                        withFrames(
                                new NumberFormatException("For input string: \"x\""),
                                "org.springframework.Moved#doBind",
                                binder)),
                arguments(
                        "the binder's wording",
                        withFrames(new NumberFormatException("For input string: \"x\""), dataBinder, binder),
                        withFrames(new NumberFormatException("No number"), dataBinder, binder)),
                arguments(
                        "the locale interceptor's frame",
                        madeIn(
                                "org.springframework.web.servlet.i18n.LocaleChangeInterceptor",
                                new IllegalArgumentException()),
                        madeIn("org.springframework.web.servlet.Moved", new IllegalArgumentException())),
                arguments(
                        "Spring Data's wording",
                        new InvalidDataAccessApiUsageException("No property 'colour' found for type 'Book'"),
                        new InvalidDataAccessApiUsageException("Book lacks colour")),
                arguments(
                        "the frame that makes a value class",
                        withFrames(new IllegalArgumentException(), valueClass, "org.springframework.Delegate#box"),
                        withFrames(
                                new IllegalArgumentException(), valueClass, "org.springframework.Delegate#renamed")));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void rewordingsThatNeedTheRequest(String changed, Throwable today, Throwable reworded) {
        MockHttpServletRequest request = new MockHttpServletRequest();
        request.addParameter("items[x].name", "a");
        request.addParameter("sort", "colour");
        // Any Kotlin method that takes a value class can stand for the controller's.
        Method takesADuration = Stream.of(TestTimeSource.class.getMethods())
                .filter(method -> method.getName().startsWith("plusAssign"))
                .findFirst()
                .orElseThrow();
        request.setAttribute(
                HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE,
                new HandlerMethod(new TestTimeSource(), takesADuration));
        ProblemWriter writer = APPS.on(Stack.TOMCAT).bean(ProblemWriter.class);

        assertThat(Stream.of(today, reworded)
                        .map(error -> writer.decide(error, request).status()))
                .containsExactly(400, 500);
    }

    @Test
    void onAnUnknownContainerACommittedResponseIsBrokenOffByThrowing() {
        MockHttpServletResponse response = new MockHttpServletResponse();
        response.setCommitted(true);

        assertThatThrownBy(() -> APPS.on(Stack.TOMCAT)
                        .bean(ProblemWriter.class)
                        .write(new IOException(), new MockHttpServletRequest(), response))
                .hasMessage("The response failed after it was committed");
        assertThat(response.getContentAsByteArray()).isEmpty();
    }

    @Test
    void onAnUnknownReactiveServerByAnErrorSignal() {
        MockServerWebExchange exchange = MockServerWebExchange.from(MockServerHttpRequest.get("/"));
        exchange.getResponse().setComplete().block();

        assertThatThrownBy(
                        APPS.on(Stack.NETTY).bean(ReactiveProblemWriter.class).write(new IOException(), exchange)
                                ::block)
                .hasMessage("The response failed after it was committed");
    }

    @Test
    void aFieldThatIsGoneOrClosedReadsAsNothing() {
        assertThat(PrivateFields.read(APPS, "parts")).isNotNull();
        assertThat(PrivateFields.read(APPS, "renamed")).isNull();
        assertThat(PrivateFields.read("closed", "value")).isNull();
        assertThat(PrivateFields.isNull(APPS, "renamed")).isFalse();
    }
}
