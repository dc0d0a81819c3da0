package dev.handled.grpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.protobuf.StringValue;
import com.google.rpc.BadRequest;
import com.google.rpc.ErrorInfo;
import dev.handled.HandleRegistry;
import dev.handled.HandledException;
import dev.handled.Result;
import dev.handled.catalog.AsProblem;
import dev.handled.catalog.codes.ShopError;
import dev.handled.catalog.codes.ShopException;
import dev.handled.docs.Manual;
import dev.handled.handles.upstream.StockError;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.OutcomeResolver;
import dev.handled.property.Effect;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.property.RetryHint;
import dev.handled.property.UpstreamProblem;
import dev.handled.property.Violation;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import io.grpc.CallOptions;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.protobuf.StatusProto;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.logging.LogLevel;
import org.springframework.grpc.server.lifecycle.GrpcServerLifecycle;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import reactor.core.publisher.Mono;

/** One service that uses the starter calls another, over HTTP and over gRPC. */
class GrpcBetweenServicesTest {

    private static final AtomicReference<RuntimeException> NEXT = new AtomicReference<>();

    @AutoClose
    private static final App APP = App.start(
            Stack.TOMCAT,
            App.With.GRPC,
            Scripted.class,
            Api.class,
            "handled.grpc.domain=orders.example.com",
            "spring.grpc.server.port=0",
            "spring.grpc.server.address=127.0.0.1",
            "spring.grpc.server.shutdown.grace-period=0");

    @AutoClose("shutdownNow")
    private static final ManagedChannel CHANNEL = Grpc.newChannelBuilderForAddress(
                    "127.0.0.1", APP.bean(GrpcServerLifecycle.class).getPort(), InsecureChannelCredentials.create())
            .disableRetry()
            .build();

    @RestController
    static class Api {
        @GetMapping("/next")
        void next() {
            throw NEXT.get();
        }
    }

    private static Throwable overGrpc(RuntimeException thrown) {
        APP.bean(Scripted.class).script.put("next", replies -> {
            throw thrown;
        });
        return catchThrowable(() ->
                ClientCalls.blockingUnaryCall(CHANNEL, Scripted.UNARY, CallOptions.DEFAULT, StringValue.of("next")));
    }

    private static Throwable overHttp(RuntimeException thrown) {
        NEXT.set(thrown);
        return catchThrowable(() -> RestClient.builder()
                .requestFactory(new JdkClientHttpRequestFactory(App.CLIENT))
                .build()
                .get()
                .uri(APP.uri("/next"))
                .retrieve()
                .toBodilessEntity());
    }

    private static Outcome outcome(Object error) {
        return Outcome.of(APP.bean(HandleRegistry.class), error);
    }

    private static boolean isRepeatedUnasked(Outcome outcome) {
        return outcome.retryable() && !outcome.effect().equals(Optional.of(Effect.UNKNOWN));
    }

    /** A 529 is no retryable status of ours, but clients read it as a 503. */
    static Stream<Object> answers() {
        return Stream.concat(
                Arrays.stream(ErrorKind.values()),
                IntStream.range(400, 600).filter(status -> status != 529).mapToObj(HttpStatusCode::valueOf));
    }

    @Test
    void everyKindAndStatusIsRepeatedByTheCallerExactlyIfItIsByTheService() {
        assertThat(answers()).allSatisfy(answer -> {
            RuntimeException thrown = HandledException.stackless("failed", null, answer, LogLevel.OFF);
            Outcome own = outcome(thrown);
            for (Throwable received : List.of(overHttp(thrown), overGrpc(thrown))) {
                Outcome callers = outcome(received);
                assertThat(isRepeatedUnasked(callers)).as("%s", received).isEqualTo(isRepeatedUnasked(own));
                assertThat(callers.status())
                        .as("%s", received)
                        .isIn(
                                Set.of(429, 503, 504).contains(own.status())
                                        ? Set.of(own.status())
                                        : own.status() == 408 ? Set.of(502, 504) : Set.of(502));
            }
        });
    }

    @ParameterizedTest
    @EnumSource(names = {"CONFLICT", "RATE_LIMITED", "UPSTREAM_FAILED", "UNAVAILABLE", "TIMEOUT"})
    void aHintArrivesWithItsWait(ErrorKind kind) {
        RuntimeException later =
                Problem.of(kind).with(RetryHint.after(Duration.ofSeconds(20))).toException();
        RuntimeException never = Problem.of(kind).with(RetryHint.no()).toException();

        assertThat(List.of(outcome(overHttp(later)), outcome(overGrpc(later))))
                .allMatch(callers ->
                        callers.retryable() && callers.retryAfter().equals(Optional.of(Duration.ofSeconds(20))));
        assertThat(List.of(outcome(overHttp(never)), outcome(overGrpc(never)))).noneMatch(Outcome::retryable);
    }

    @Test
    void whatMayHaveHadItsEffectIsNotUnavailable() {
        RuntimeException cut = Problem.of(ErrorKind.UPSTREAM_FAILED)
                .with(RetryHint.yes())
                .with(Effect.UNKNOWN)
                .toException();

        assertThat(Status.fromThrowable(overGrpc(cut)).getCode()).isEqualTo(Status.Code.INTERNAL);
    }

    @Test
    void withADomainTheDetailsFollowAip193() throws Exception {
        com.google.rpc.Status status = StatusProto.fromThrowable(overGrpc(Problem.of(ErrorKind.INVALID_INPUT)
                .code("order_missing")
                .extension("id", 7)
                .extension("kind", ErrorKind.CONFLICT)
                .extension("lines", List.of(1))
                .extension("No key", "x")
                .extension("errorId", "forged")
                .extension("huge", "x".repeat(9_000))
                .with(Violation.pointer("/qty", "not_blank", "is blank"))
                .toException()));

        assertThat(status.getDetails(0).unpack(ErrorInfo.class))
                .isEqualTo(ErrorInfo.newBuilder()
                        .setDomain("orders.example.com")
                        .setReason("ORDER_MISSING")
                        .putMetadata("id", "7")
                        .putMetadata("kind", "CONFLICT")
                        .build());
        assertThat(status.getDetails(1)
                        .unpack(BadRequest.class)
                        .getFieldViolations(0)
                        .getReason())
                .isEqualTo("NOT_BLANK");
    }

    @Test
    void aDomainWithASpaceStopsStartUp() {
        assertThatThrownBy(() -> App.start(null, "handled.grpc.domain=my orders"))
                .rootCause()
                .hasMessageContaining("without spaces");
    }

    @Test
    void aCalledServicesStatusIsNotPassedOnAfterACheckpointOfReactor() {
        APP.bean(Scripted.class).script.put("denied", replies -> replies.onError(Status.UNAUTHENTICATED.asException()));
        Mono<StringValue> call = Mono.create(sink -> ClientCalls.asyncUnaryCall(
                CHANNEL.newCall(Scripted.UNARY, CallOptions.DEFAULT), StringValue.of("denied"), new StreamObserver<>() {
                    @Override
                    public void onNext(StringValue reply) {
                        sink.success(reply);
                    }

                    @Override
                    public void onError(Throwable failure) {
                        sink.error(failure);
                    }

                    @Override
                    public void onCompleted() {}
                }));
        Throwable checkpointed = catchThrowable(call.checkpoint("call")::block);

        assertThat(Status.fromThrowable(overGrpc((RuntimeException) checkpointed))
                        .getCode())
                .isEqualTo(Status.Code.INTERNAL);
    }

    @AsProblem(kind = ErrorKind.NOT_FOUND, code = "order_missing", message = "No order {id}")
    record OrderMissing(long id) {}

    @Test
    void aDeclaredProblemArrivesWithItsMembers() throws Exception {
        com.google.rpc.Status status = StatusProto.fromThrowable(
                overGrpc((RuntimeException) catchThrowable(Result.err(new OrderMissing(7))::orElseThrow)));
        ErrorInfo info = status.getDetails(0).unpack(ErrorInfo.class);

        assertThat(status.getCode() + " " + status.getMessage() + " " + info.getReason() + " " + info.getMetadataMap())
                .isEqualTo("5 No order 7 ORDER_MISSING {id=7}");
    }

    @Test
    void aStatusGivesTheRecordAndTheViolationsBack() {
        Function<Object, UpstreamProblem> received = error -> APP.bean(HandleRegistry.class)
                .handle(
                        overGrpc((RuntimeException) catchThrowable(Result.err(error)::orElseThrow)),
                        UpstreamProblem.class)
                .orElseThrow();
        Violation violation = Violation.pointer("/items/0/qty", "not_null", "is missing");

        assertThat(List.of(new StockError.Unknown("a 1"), new StockError.TooMany(3, 0), StockError.Closed.TODAY))
                .allSatisfy(sent ->
                        assertThat(received.apply(sent).as(StockError.class)).contains(sent));
        assertThat(received.apply(Problem.of(ErrorKind.INVALID_INPUT).with(violation))
                        .violations())
                .containsExactly(violation);
    }

    @Test
    void anEnumOfCodesGivesARichStatus() {
        try (App app = App.start(
                null,
                App.With.GRPC,
                Scripted.class,
                Manual.beans("ShopException::getArgs"),
                "spring.grpc.server.port=0",
                "spring.grpc.server.address=127.0.0.1",
                "spring.grpc.server.shutdown.grace-period=0")) {
            app.bean(Scripted.class).script.put("coded", replies -> {
                throw new ShopException(ShopError.ORDER_MISSING, List.of(7));
            });
            ManagedChannel channel = Grpc.newChannelBuilderForAddress(
                            "127.0.0.1",
                            app.bean(GrpcServerLifecycle.class).getPort(),
                            InsecureChannelCredentials.create())
                    .build();

            Throwable failure = catchThrowable(() -> ClientCalls.blockingUnaryCall(
                    channel, Scripted.UNARY, CallOptions.DEFAULT, StringValue.of("coded")));
            channel.shutdownNow();

            assertThat(failure).hasMessage("NOT_FOUND: No order 7");
            assertThat(app.bean(HandleRegistry.class)
                            .handle(failure, UpstreamProblem.class)
                            .flatMap(problem -> problem.as(ShopError.class)))
                    .contains(ShopError.ORDER_MISSING);
        }
    }

    @Test
    void anUpstreamCodeMappingMatchesTheReason() {
        Throwable received = overGrpc(Problem.of(ErrorKind.NOT_FOUND)
                .code("booking_not_found")
                .message("No such booking")
                .toException());

        try (App caller = App.start(
                null, "handled.mappings[0].upstream-code=booking_not_found", "handled.mappings[0].status=404")) {
            Outcome relayed = caller.bean(OutcomeResolver.class).resolve(received);

            assertThat(relayed.status() + " " + relayed.code() + " "
                            + relayed.message().orElseThrow())
                    .isEqualTo("404 booking_not_found No such booking");
        }
    }
}
