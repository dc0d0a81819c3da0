package dev.handled.grpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.protobuf.Message;
import com.google.protobuf.StringValue;
import com.google.rpc.BadRequest;
import com.google.rpc.ErrorInfo;
import com.google.rpc.RetryInfo;
import dev.handled.HandleRegistry;
import dev.handled.HandledException;
import dev.handled.Result;
import dev.handled.outcome.Outcome;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RateLimit;
import dev.handled.property.RetryHint;
import dev.handled.property.Violation;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import io.grpc.CallOptions;
import io.grpc.ClientInterceptors;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.MetadataUtils;
import io.grpc.stub.StreamObserver;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.grpc.server.GlobalServerInterceptor;
import org.springframework.grpc.server.advice.GrpcAdvice;
import org.springframework.grpc.server.exception.GrpcExceptionHandler;
import org.springframework.grpc.server.lifecycle.GrpcServerLifecycle;
import org.springframework.http.HttpStatus;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.server.ResponseStatusException;

class GrpcStatusesTest {

    private static final Metadata.Key<String> PUSHBACK =
            Metadata.Key.of("grpc-retry-pushback-ms", Metadata.ASCII_STRING_MARSHALLER);
    private static final Duration WAIT = Duration.ofNanos(1_500_000_001);

    private static final AtomicReference<RuntimeException> IN_EARLY_INTERCEPTOR = new AtomicReference<>();
    private static final AtomicReference<RuntimeException> IN_LATE_INTERCEPTOR = new AtomicReference<>();

    @AutoClose
    private static final App APP = App.start(
            Stack.TOMCAT,
            App.With.GRPC,
            Scripted.class,
            Own.class,
            Advice.class,
            "spring.messages.basename=i18n/declared",
            "spring.grpc.server.port=0",
            "spring.grpc.server.address=127.0.0.1",
            "spring.grpc.server.shutdown.grace-period=0");

    @AutoClose("shutdownNow")
    private static final ManagedChannel CHANNEL =
            channel(APP.bean(GrpcServerLifecycle.class).getPort());

    @RestController
    static class Own {

        @Bean
        GrpcExceptionHandler ownHandler() {
            return error -> error instanceof ArithmeticException ? Status.OUT_OF_RANGE.asException() : null;
        }

        @Bean
        @GlobalServerInterceptor
        @Order(-100)
        ServerInterceptor early() {
            return new Failing(IN_EARLY_INTERCEPTOR);
        }

        @Bean
        @GlobalServerInterceptor
        ServerInterceptor late() {
            return new Failing(IN_LATE_INTERCEPTOR);
        }

        @GetMapping("/through-grpc")
        void throughGrpc() {
            ClientCalls.blockingUnaryCall(CHANNEL, Scripted.UNARY, CallOptions.DEFAULT, StringValue.of("inner"));
        }
    }

    @GrpcAdvice
    public static class Advice {
        @org.springframework.grpc.server.advice.GrpcExceptionHandler
        public Status state(ArrayStoreException error) {
            return Status.DATA_LOSS;
        }
    }

    record Failing(AtomicReference<RuntimeException> error) implements ServerInterceptor {
        @Override
        public <Q, A> ServerCall.Listener<Q> interceptCall(
                ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
            RuntimeException once = error.getAndSet(null);
            if (once != null) {
                throw once;
            }
            return next.startCall(call, headers);
        }
    }

    private static ManagedChannel channel(int port) {
        return Grpc.newChannelBuilderForAddress("127.0.0.1", port, InsecureChannelCredentials.create())
                .disableRetry()
                .build();
    }

    private static Consumer<StreamObserver<StringValue>> throwing(RuntimeException error) {
        return replies -> {
            throw error;
        };
    }

    private static StatusRuntimeException call(
            String name,
            MethodDescriptor<StringValue, StringValue> method,
            Consumer<StreamObserver<StringValue>> body) {
        APP.bean(Scripted.class).script.put(name, body);
        return (StatusRuntimeException) catchThrowable(() -> ClientCalls.blockingServerStreamingCall(
                        CHANNEL,
                        method,
                        CallOptions.DEFAULT.withDeadlineAfter(30, TimeUnit.SECONDS),
                        StringValue.of(name))
                .forEachRemaining(reply -> {}));
    }

    private static StatusRuntimeException call(RuntimeException thrown) {
        return call("outer", Scripted.UNARY, throwing(thrown));
    }

    private static <M extends Message> M detail(StatusRuntimeException error, Class<M> type) {
        return StatusProto.fromThrowable(error).getDetailsList().stream()
                .filter(any -> any.is(type))
                .map(any -> Result.of(() -> any.unpack(type)).orElseThrow())
                .findFirst()
                .orElseThrow();
    }

    private static void assertLimited(StatusRuntimeException error) {
        assertThat(error.getStatus().getCode()).isEqualTo(Status.Code.RESOURCE_EXHAUSTED);
        assertThat(detail(error, RetryInfo.class).getRetryDelay())
                .isEqualTo(com.google.protobuf.Duration.newBuilder()
                        .setSeconds(1)
                        .setNanos(500_000_001)
                        .build());
        assertThat(error.getTrailers().getAll(PUSHBACK)).containsExactly("1501");
        assertThat(detail(error, ErrorInfo.class).getReason()).isEqualTo("rate_limited");
    }

    private static RuntimeException limited() {
        return new IllegalStateException(new HandledException("secret", null, RateLimit.after(WAIT)));
    }

    @ParameterizedTest
    @CsvSource({
        "INVALID_INPUT,INVALID_ARGUMENT",
        "UNAUTHENTICATED,UNAUTHENTICATED",
        "FORBIDDEN,PERMISSION_DENIED",
        "NOT_FOUND,NOT_FOUND",
        "ALREADY_EXISTS,ALREADY_EXISTS",
        "CONFLICT,ABORTED",
        "RULE_VIOLATED,FAILED_PRECONDITION",
        "RATE_LIMITED,RESOURCE_EXHAUSTED",
        "INTERNAL,INTERNAL",
        "NOT_IMPLEMENTED,UNIMPLEMENTED",
        "UPSTREAM_FAILED,INTERNAL",
        "UNAVAILABLE,UNAVAILABLE",
        "TIMEOUT,DEADLINE_EXCEEDED"
    })
    void eachKindHasItsCode(ErrorKind kind, Status.Code code) {
        Status status = call(Problem.of(kind).message("Für dich").toException()).getStatus();

        assertThat(List.of(status.getCode(), status.getDescription())).containsExactly(code, "Für dich");
    }

    @Test
    void anExactStatusGetsTheNearestCodeAndARetryableUpstreamIsUnavailable() {
        assertThat(call(new ResponseStatusException(HttpStatus.GONE))
                        .getStatus()
                        .getCode())
                .isEqualTo(Status.Code.NOT_FOUND);
        assertThat(call(new ResponseStatusException(HttpStatus.PRECONDITION_FAILED))
                        .getStatus()
                        .getCode())
                .isEqualTo(Status.Code.FAILED_PRECONDITION);
        assertThat(call(Problem.of(ErrorKind.UPSTREAM_FAILED)
                                .with(RetryHint.yes())
                                .toException())
                        .getStatus()
                        .getCode())
                .isEqualTo(Status.Code.UNAVAILABLE);
    }

    @Test
    void aBugSaysNothingAndIsLoggedOnceWithItsId() {
        try (Logs logs = new Logs()) {
            StatusRuntimeException error = call(new IllegalStateException("secret"));

            assertThat(error).hasMessage("INTERNAL: Internal error");
            assertThat(StatusProto.fromThrowable(error).toString()).doesNotContain("secret");
            assertThat(logs.only())
                    .contains(
                            "gRPC Orders/Unary failed with 500",
                            detail(error, ErrorInfo.class).getMetadataOrThrow("errorId"),
                            "secret");
        }
    }

    @Test
    void theExactWaitIsSentHoweverTheErrorIsRaised() {
        for (MethodDescriptor<StringValue, StringValue> method :
                List.of(Scripted.UNARY, Scripted.STREAM, Scripted.BIDI)) {
            assertLimited(call("outer", method, throwing(limited())));
            assertLimited(call("outer", method, replies -> new Thread(() -> replies.onError(limited())).start()));
        }
        assertLimited(call("outer", Scripted.STREAM, replies -> {
            replies.onNext(StringValue.of("first"));
            throw limited();
        }));
        for (AtomicReference<RuntimeException> interceptor : List.of(IN_EARLY_INTERCEPTOR, IN_LATE_INTERCEPTOR)) {
            interceptor.set(limited());
            assertLimited(call(new IllegalStateException("not reached")));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"x", "%", "語", "😀"})
    void anyNumberOfViolationsFitsTheDefaultMetadataLimit(String letter) {
        List<Violation> many = IntStream.range(0, 5_000)
                .mapToObj(i -> Violation.pointer("/items/" + i + "/qty", "min", letter.repeat(i % 7 * 40)))
                .toList();
        StatusRuntimeException error = call(Problem.of(ErrorKind.INVALID_INPUT)
                .code(letter.repeat(900))
                .message(letter.repeat(9_000))
                .with(RetryHint.after(WAIT))
                .violations(many)
                .toException());

        assertThat(error.getStatus().getCode()).isEqualTo(Status.Code.INVALID_ARGUMENT);
        BadRequest request = detail(error, BadRequest.class);
        assertThat(request.getFieldViolations(1).getField()).isEqualTo("items[1].qty");
        assertThat(detail(error, ErrorInfo.class).getMetadataOrThrow("errorsOmitted"))
                .isEqualTo(Integer.toString(5_000 - request.getFieldViolationsCount()));
    }

    @Test
    void aDeliberateStatusAndTheApplicationsHandlersWin() {
        Metadata trailers = new Metadata();
        trailers.put(PUSHBACK, "7");
        StatusRuntimeException deliberate =
                Status.NOT_FOUND.withDescription("No order").asRuntimeException(trailers);

        for (StatusRuntimeException received : List.of(
                call(deliberate),
                call(new CompletionException(deliberate)),
                call("outer", Scripted.UNARY, replies -> replies.onError(deliberate)))) {
            assertThat(received).hasMessage("NOT_FOUND: No order");
            assertThat(received.getTrailers().getAll(PUSHBACK)).containsExactly("7");
        }
        assertThat(call(new ArithmeticException()).getStatus().getCode()).isEqualTo(Status.Code.OUT_OF_RANGE);
        assertThat(call(new ArrayStoreException()).getStatus().getCode()).isEqualTo(Status.Code.DATA_LOSS);
    }

    @Test
    void aFailedOutgoingCallFollowsTheUpstreamRule() {
        assertThat(call(call(
                        "inner",
                        Scripted.UNARY,
                        throwing(
                                Status.UNAUTHENTICATED.withDescription("secret").asRuntimeException()))))
                .hasMessage("INTERNAL: Internal error");
        assertLimited(call("outer", Scripted.UNARY, replies -> {
            APP.bean(Scripted.class).script.put("inner", throwing(limited()));
            ClientCalls.blockingUnaryCall(CHANNEL, Scripted.UNARY, CallOptions.DEFAULT, StringValue.of("inner"));
        }));
    }

    @ParameterizedTest
    @CsvSource({
        "RESOURCE_EXHAUSTED,,,429 true",
        "RESOURCE_EXHAUSTED,,2500,429 true PT2.5S",
        "RESOURCE_EXHAUSTED,,-1,502 false",
        "RESOURCE_EXHAUSTED,No space left on device,,502 false",
        "UNAVAILABLE,,40,503 true PT0.04S",
        "UNAVAILABLE,,-1,503 false",
        "UNAVAILABLE,,soon,503 false",
        "UNAVAILABLE,,1.5,503 false",
        "RESOURCE_EXHAUSTED,,soon,502 false",
        "UNAVAILABLE,Draining,,503 true",
        "ABORTED,,40,502 true PT0.04S",
        "ABORTED,,,502 false",
        "DEADLINE_EXCEEDED,,40,504 true PT0.04S",
        "DEADLINE_EXCEEDED,,,504 true",
        "PERMISSION_DENIED,,40,502 false",
        "NOT_FOUND,,,502 false"
    })
    void aStubsFailureIsReadInBothItsTypes(Status.Code code, String description, String pushback, String expected) {
        Metadata trailers = new Metadata();
        Optional.ofNullable(pushback).ifPresent(value -> trailers.put(PUSHBACK, value));
        StatusRuntimeException unchecked =
                call(code.toStatus().withDescription(description).asRuntimeException(trailers));
        Throwable checked = catchThrowable(() ->
                ClientCalls.blockingV2UnaryCall(CHANNEL, Scripted.UNARY, CallOptions.DEFAULT, StringValue.of("outer")));

        assertThat(checked).isInstanceOf(StatusException.class);
        assertThat(List.of(unchecked, checked))
                .allSatisfy(error -> assertThat(upstream(error)).isEqualTo(expected));
    }

    @Test
    void aRefusedConnectionIsARetryable502() {
        ManagedChannel nobody = channel(URI.create(Stub.closedUrl()).getPort());

        assertThat(upstream(catchThrowable(() -> ClientCalls.blockingUnaryCall(
                        nobody, Scripted.UNARY, CallOptions.DEFAULT, StringValue.of("")))))
                .isEqualTo("502 true");
        nobody.shutdownNow();
    }

    private static String upstream(Throwable error) {
        Outcome outcome = Outcome.of(APP.bean(HandleRegistry.class), error);
        return outcome.status() + " " + outcome.retryable()
                + outcome.retryAfter().map(wait -> " " + wait).orElse("");
    }

    @Test
    void aLimitCrossesBetweenHttpAndGrpcBothWays() {
        APP.bean(Scripted.class).script.put("inner", throwing(limited()));
        assertThat(APP.get("/through-grpc").isProblem(429, "rate_limited").header("Retry-After"))
                .containsExactly("2");

        try (Stub upstream = new Stub()) {
            upstream.replies(429, "secret", "Retry-After: 1.500000001");
            assertLimited(call(
                    "outer",
                    Scripted.UNARY,
                    replies -> RestClient.builder()
                            .requestFactory(new JdkClientHttpRequestFactory(App.CLIENT))
                            .build()
                            .get()
                            .uri(upstream.url())
                            .retrieve()
                            .toBodilessEntity()));
        }
    }

    @ParameterizedTest
    @CsvSource({"'de-CH, en;q=0.5', Noch 3", "fr, 3 left", "'not a language', 3 left"})
    void theDescriptionIsInTheCallersLanguage(String languages, String description) {
        APP.bean(Scripted.class)
                .script
                .put(
                        "translated",
                        throwing(Problem.of(ErrorKind.CONFLICT)
                                .code("plain")
                                .message("3 left")
                                .extension("left", 3)
                                .toException()));
        Metadata headers = new Metadata();
        headers.put(Metadata.Key.of("accept-language", Metadata.ASCII_STRING_MARSHALLER), languages);

        Throwable failure = catchThrowable(() -> ClientCalls.blockingUnaryCall(
                ClientInterceptors.intercept(CHANNEL, MetadataUtils.newAttachHeadersInterceptor(headers)),
                Scripted.UNARY,
                CallOptions.DEFAULT,
                StringValue.of("translated")));

        assertThat(Status.fromThrowable(failure).getDescription()).isEqualTo(description);
    }
}
