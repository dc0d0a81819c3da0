package dev.handled.retry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.StringValue;
import dev.handled.grpc.Scripted;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Stack;
import dev.handled.testing.Stub;
import io.grpc.BindableService;
import io.grpc.CallOptions;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.grpc.server.lifecycle.GrpcServerLifecycle;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.http.client.reactive.JdkClientHttpConnector;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/** A service that is serving a request passes a long delay on, and does not wait it out. */
class ServedRequestsTest {

    @AutoClose
    private static final Apps APPS = new Apps(Api.class, "handled.clients.retry=true");

    @AutoClose
    private final Stub stub = new Stub();

    @RestController
    static class Api implements BindableService {
        private final RestClient rest;
        private final WebClient web;
        private final Retrier retrier;

        Api(RestClient.Builder rest, WebClient.Builder web, Retrier retrier) {
            this.rest = rest.requestFactory(new JdkClientHttpRequestFactory(App.CLIENT))
                    .build();
            this.web =
                    web.clientConnector(new JdkClientHttpConnector(App.CLIENT)).build();
            this.retrier = retrier;
        }

        @GetMapping("/rest")
        String rest(@RequestParam String url) {
            return rest.get().uri(url).retrieve().body(String.class);
        }

        @GetMapping("/web")
        Mono<String> web(@RequestParam String url) {
            return web.get().uri(url).retrieve().bodyToMono(String.class);
        }

        @GetMapping("/retrier")
        String retrier(@RequestParam String url) {
            return retrier.call(() -> rest(url));
        }

        @Override
        public ServerServiceDefinition bindService() {
            return ServerServiceDefinition.builder("Orders")
                    .addMethod(Scripted.UNARY, ServerCalls.asyncUnaryCall((request, response) -> {
                        response.onNext(StringValue.of(rest(request.getValue())));
                        response.onCompleted();
                    }))
                    .build();
        }
    }

    private void refuseOnce(String delay) {
        int first = stub.requests() + 1;
        stub.handles(exchange -> Stub.send(exchange, stub.requests() == first ? 503 : 200, "1", 0, delay));
    }

    @ParameterizedTest
    @CsvSource({"TOMCAT, rest", "TOMCAT, web", "NETTY, web"})
    void aLongDelayIsPassedOn(Stack stack, String client) {
        refuseOnce("Retry-After: 3");

        Answer answer = APPS.on(stack).get("/" + client + "?url=" + stub.url());

        assertThat(answer.isProblem(503, "unavailable").header("Retry-After")).containsExactly("3");
        assertThat(answer.header("X-Should-Retry")).isEmpty();
        assertThat(stub.requests()).isOne();
    }

    @Test
    void alsoByAGrpcService() {
        refuseOnce("Retry-After: 3");
        try (App app = App.start(
                null,
                App.With.GRPC,
                Api.class,
                "handled.clients.retry=true",
                "spring.grpc.server.port=0",
                "spring.grpc.server.address=127.0.0.1",
                "spring.grpc.server.shutdown.grace-period=0")) {
            ManagedChannel channel = Grpc.newChannelBuilderForAddress(
                            "127.0.0.1",
                            app.bean(GrpcServerLifecycle.class).getPort(),
                            InsecureChannelCredentials.create())
                    .build();
            Throwable failure = catchThrowable(() -> ClientCalls.blockingUnaryCall(
                    channel, Scripted.UNARY, CallOptions.DEFAULT, StringValue.of(stub.url())));
            channel.shutdownNow();

            assertThat(failure).isNotNull();
            assertThat(Status.fromThrowable(failure).getCode()).isEqualTo(Status.Code.UNAVAILABLE);
        }
    }

    @ParameterizedTest
    @CsvSource({"TOMCAT, rest", "NETTY, web"})
    void aSlowCallIsNotMadeAgain(Stack stack, String client) {
        stub.handles(exchange -> {
            await().pollDelay(Duration.ofSeconds(2)).until(() -> true);
            Stub.send(exchange, 504, "", 0);
        });

        APPS.on(stack).get("/" + client + "?url=" + stub.url()).isProblem(504, "timeout");

        assertThat(stub.requests()).isOne();
    }

    @Test
    void otherCallsAndTheApplicationsOwnRetrierWait() {
        App app = APPS.on(Stack.TOMCAT);
        refuseOnce("Retry-After-Ms: 2100");
        assertThat(app.bean(Api.class).rest(stub.url())).isEqualTo("1");

        refuseOnce("Retry-After-Ms: 2100");
        assertThat(app.get("/retrier?url=" + stub.url()).body()).isEqualTo("1");
    }

    @ParameterizedTest
    @CsvSource({
        "handled.retry.budget=30s, handled.enabled=true, 200",
        "handled.retry.budget=1s, handled.clients.request-budget=30, 200",
        "handled.retry.budget=30s, handled.clients.request-budget=0, 503"
    })
    void theBudgetIsTheApplicationsIfItSetsOne(String one, String other, int status) {
        refuseOnce("Retry-After-Ms: 2100");
        try (App app = App.start(Stack.TOMCAT, Api.class, "handled.clients.retry=true", one, other)) {
            assertThat(app.get("/rest?url=" + stub.url()).status()).isEqualTo(status);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void onlySoManyThreadsWaitForOneOrigin(boolean holdBack) {
        stub.replies(503, "", "Retry-After: 600");
        try (Stub other = new Stub();
                App app = App.start(
                        Stack.TOMCAT,
                        Api.class,
                        "handled.clients.retry=true",
                        "handled.clients.hold-back=" + holdBack,
                        "handled.clients.request-budget=1h",
                        "handled.clients.max-waiting=2")) {
            List<CompletableFuture<HttpResponse<Void>>> calls = Stream.generate(() -> App.CLIENT.sendAsync(
                            java.net.http.HttpRequest.newBuilder(app.uri("/rest?url=" + stub.url()))
                                    .build(),
                            HttpResponse.BodyHandlers.discarding()))
                    .limit(6)
                    .toList();
            await().atMost(Duration.ofSeconds(30))
                    .until(() ->
                            calls.stream().filter(CompletableFuture::isDone).count() >= 4);

            other.handles(exchange -> Stub.send(exchange, other.requests() == 1 ? 503 : 200, "1", 0));
            assertThat(app.get("/rest?url=" + other.url()).status()).isEqualTo(200);
            assertThat(calls).filteredOn(CompletableFuture::isDone).hasSize(4).allSatisfy(call -> {
                assertThat(call.join().statusCode()).isEqualTo(503);
                assertThat(call.join().headers().firstValueAsLong("Retry-After").orElseThrow())
                        .isBetween(200L, 600L);
            });
        }
    }

    @Test
    void aThreadThatHasWaitedFreesItsPlace() {
        try (App app = App.start(
                Stack.TOMCAT,
                Api.class,
                "handled.clients.retry=true",
                "handled.clients.request-budget=1h",
                "handled.clients.max-waiting=1")) {
            stub.replies(503, "", "Retry-After-Ms: 20");
            app.get("/rest?url=" + stub.url());
            app.get("/rest?url=" + stub.url());

            assertThat(stub.requests()).isEqualTo(6);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"handled.clients.request-budget", "handled.clients.max-waiting"})
    void aNegativeLimitStopsStartUp(String setting) {
        assertThatThrownBy(() -> App.start(null, "handled.clients.retry=true", setting + "=-1"))
                .rootCause()
                .hasMessageContaining(setting);
    }
}
