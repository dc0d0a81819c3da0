package dev.handled.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.protobuf.StringValue;
import dev.handled.HandleRegistry;
import dev.handled.testing.App;
import io.grpc.CallOptions;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.test.util.ReflectionTestUtils;

@Tag("slow")
class GrpcFaultsTest {

    private static final MethodDescriptor<StringValue, StringValue> WRITE = MethodDescriptor.newBuilder(
                    ProtoUtils.marshaller(StringValue.getDefaultInstance()),
                    ProtoUtils.marshaller(StringValue.getDefaultInstance()))
            .setType(MethodDescriptor.MethodType.UNARY)
            .setFullMethodName("Parcels/Write")
            .build();

    private static final class Service implements FaultTable.Target {

        private final AtomicInteger effects = new AtomicInteger();
        private final Server server;

        Service() throws IOException {
            server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                    .addService(ServerServiceDefinition.builder("Parcels")
                            .addMethod(WRITE, ServerCalls.asyncUnaryCall((request, replies) -> {
                                effects.incrementAndGet();
                                replies.onNext(request);
                                replies.onCompleted();
                            }))
                            .build())
                    .build()
                    .start();
        }

        @Override
        public int port() {
            return server.getPort();
        }

        @Override
        public int effects() {
            return effects.get();
        }

        @Override
        public void write(int port, Duration timeout) {
            ManagedChannel channel = Grpc.newChannelBuilderForAddress(
                            "127.0.0.1", port, InsecureChannelCredentials.create())
                    .disableRetry()
                    .build();
            try {
                ClientCalls.blockingUnaryCall(
                        channel, WRITE, CallOptions.DEFAULT.withDeadlineAfter(timeout), StringValue.of("a parcel"));
            } finally {
                channel.shutdownNow();
            }
        }

        @Override
        public void close() {
            server.shutdownNow();
        }
    }

    /** The server hangs up on a client that pings too often, with a status that otherwise means a limit. */
    @Test
    void tooManyPingsAreALostConnection() throws IOException {
        Server server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .addService(ServerServiceDefinition.builder("Parcels")
                        .addMethod(WRITE, ServerCalls.asyncUnaryCall((request, replies) -> {}))
                        .build())
                .build()
                .start();
        var builder = io.grpc.netty.NettyChannelBuilder.forAddress("127.0.0.1", server.getPort())
                .usePlaintext();
        ReflectionTestUtils.setField(
                builder, "keepAliveTimeNanos", 100_000_000L); // its setter allows no less than 10 s
        ManagedChannel channel = builder.build();
        try (App app = App.start(null)) {
            Throwable failure = catchThrowable(() -> ClientCalls.blockingUnaryCall(
                    channel,
                    WRITE,
                    CallOptions.DEFAULT.withDeadlineAfter(Duration.ofSeconds(30)),
                    StringValue.of("a parcel")));

            assertThat(failure).hasMessageStartingWith("RESOURCE_EXHAUSTED");
            Answers.assertOf(app.bean(HandleRegistry.class), failure).isEqualTo("502, attempts 1 and 3");
        } finally {
            channel.shutdownNow();
            server.shutdownNow();
        }
    }

    @Test
    void aHandlerNeverRunsTwice() throws Exception {
        try (App app = App.start(null)) {
            FaultTable.check(app.bean(HandleRegistry.class), Pattern.compile("a parcel"), Service::new);
        }
    }
}
