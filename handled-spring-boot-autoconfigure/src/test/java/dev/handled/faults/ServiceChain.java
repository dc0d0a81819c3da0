package dev.handled.faults;

import com.google.protobuf.StringValue;
import dev.handled.grpc.Scripted;
import dev.handled.retry.Retrier;
import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Stack;
import io.grpc.BindableService;
import io.grpc.CallOptions;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.grpc.server.lifecycle.GrpcServerLifecycle;
import org.springframework.http.HttpMethod;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/**
 * Three services with the starter and both client settings, each of which notes a visit and calls the next. The last one
 * calls the URL that the request names.
 */
final class ServiceChain implements AutoCloseable {

    /** How often each service's handler ran for a target. For a POST each visit stands for a write. */
    private static final Map<String, AtomicInteger> VISITS = new ConcurrentHashMap<>();

    private final List<App> services = new ArrayList<>();

    /** @param grpc whether the middle service is called over gRPC; otherwise it runs on WebFlux */
    ServiceChain(boolean grpc, Object... parts) {
        App last = start(Stack.JETTY, parts, Blocking.class, "name=c", "next=", "spring.http.clients.read-timeout=3s");
        String next = "next=" + last.uri("/call");
        if (grpc) {
            App middle = start(
                    null,
                    parts,
                    App.With.GRPC,
                    GrpcService.class,
                    "name=b",
                    next,
                    "spring.grpc.server.port=0",
                    "spring.grpc.server.address=127.0.0.1",
                    "spring.grpc.server.shutdown.grace-period=0");
            start(
                    Stack.TOMCAT,
                    parts,
                    GrpcCaller.class,
                    "next=127.0.0.1:" + middle.bean(GrpcServerLifecycle.class).getPort());
        } else {
            App middle = start(Stack.NETTY, parts, Reactive.class, next);
            start(Stack.TOMCAT, parts, Blocking.class, "name=a", "next=" + middle.uri("/call"));
        }
    }

    private App start(Stack stack, Object[] shared, Object... own) {
        Stream<String> settings = Stream.of(
                "handled.clients.retry=true",
                "handled.clients.hold-back=true",
                "handled.clients.request-budget=30s", // so that a call that has timed out may still be retried
                "handled.retry.initial-back-off=1ms",
                "spring.http.clients.imperative.factory=jdk");
        services.add(
                0,
                App.start(
                        stack,
                        Stream.of(settings, Stream.of(shared), Stream.of(own))
                                .flatMap(part -> part)
                                .toArray()));
        return services.get(0);
    }

    Answer call(String method, String target) {
        return services.get(0).send(method, "/call?target=" + target, null);
    }

    /** Returns the visits to the first, the middle and the last service. */
    static List<Integer> visits(String target) {
        return Stream.of("a", "b", "c")
                .map(name -> visitsTo(name, target).get())
                .toList();
    }

    private static AtomicInteger visitsTo(String service, String target) {
        return VISITS.computeIfAbsent(service + target, key -> new AtomicInteger());
    }

    @Override
    public void close() {
        services.forEach(App::close);
    }

    @RestController
    static class Blocking {

        private final RestClient client;

        @Value("${name}")
        String name;

        @Value("${next}")
        String next;

        Blocking(RestClient.Builder builder) {
            this.client = builder.build();
        }

        @RequestMapping("/call")
        String call(HttpMethod method, @RequestParam String target) {
            visitsTo(name, target).incrementAndGet();
            return client.method(method)
                    .uri(next.isEmpty() ? target : next + "?target=" + target)
                    .retrieve()
                    .body(String.class);
        }
    }

    @RestController
    static class Reactive {

        private final WebClient client;

        Reactive(WebClient.Builder builder, @Value("${next}") String next) {
            this.client = builder.baseUrl(next).build();
        }

        @RequestMapping("/call")
        Mono<String> call(HttpMethod method, @RequestParam String target) {
            visitsTo("b", target).incrementAndGet();
            return client.method(method).uri("?target=" + target).retrieve().bodyToMono(String.class);
        }
    }

    static class GrpcService extends Blocking implements BindableService {

        GrpcService(RestClient.Builder builder) {
            super(builder);
        }

        @Override
        public ServerServiceDefinition bindService() {
            return ServerServiceDefinition.builder("Orders")
                    .addMethod(Scripted.UNARY, ServerCalls.asyncUnaryCall((request, response) -> {
                        String[] parts = request.getValue().split(" ", 2);
                        response.onNext(StringValue.of(call(HttpMethod.valueOf(parts[0]), parts[1])));
                        response.onCompleted();
                    }))
                    .build();
        }
    }

    @RestController
    static class GrpcCaller implements AutoCloseable {

        private final Retrier retrier;
        private final ManagedChannel channel;

        GrpcCaller(Retrier retrier, @Value("${next}") String next) {
            this.retrier = retrier;
            this.channel = Grpc.newChannelBuilder(next, InsecureChannelCredentials.create())
                    .build();
        }

        @RequestMapping("/call")
        String call(HttpMethod method, @RequestParam String target) {
            visitsTo("a", target).incrementAndGet();
            return (method.equals(HttpMethod.GET) ? retrier.idempotent() : retrier)
                    .call(() -> ClientCalls.blockingUnaryCall(
                            channel, Scripted.UNARY, CallOptions.DEFAULT, StringValue.of(method + " " + target)))
                    .getValue();
        }

        @Override
        public void close() {
            channel.shutdownNow();
        }
    }
}
