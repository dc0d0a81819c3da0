package dev.handled.grpc;

import com.google.protobuf.StringValue;
import io.grpc.BindableService;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** A gRPC service whose methods of each shape run what a test has put in {@link #script}, under the request's name. */
public final class Scripted implements BindableService {

    public static final MethodDescriptor<StringValue, StringValue> UNARY =
            method("Unary", MethodDescriptor.MethodType.UNARY);
    static final MethodDescriptor<StringValue, StringValue> STREAM =
            method("Stream", MethodDescriptor.MethodType.SERVER_STREAMING);
    static final MethodDescriptor<StringValue, StringValue> BIDI =
            method("Bidi", MethodDescriptor.MethodType.BIDI_STREAMING);

    final Map<String, Consumer<StreamObserver<StringValue>>> script = new ConcurrentHashMap<>();

    private static MethodDescriptor<StringValue, StringValue> method(String name, MethodDescriptor.MethodType type) {
        MethodDescriptor.Marshaller<StringValue> text = ProtoUtils.marshaller(StringValue.getDefaultInstance());
        return MethodDescriptor.newBuilder(text, text)
                .setType(type)
                .setFullMethodName("Orders/" + name)
                .build();
    }

    private void run(StringValue request, StreamObserver<StringValue> replies) {
        script.get(request.getValue()).accept(replies);
    }

    @Override
    public ServerServiceDefinition bindService() {
        return ServerServiceDefinition.builder("Orders")
                .addMethod(UNARY, ServerCalls.asyncUnaryCall(this::run))
                .addMethod(STREAM, ServerCalls.asyncServerStreamingCall(this::run))
                .addMethod(BIDI, ServerCalls.asyncBidiStreamingCall(replies -> new StreamObserver<StringValue>() {
                    @Override
                    public void onNext(StringValue request) {
                        run(request, replies);
                    }

                    @Override
                    public void onError(Throwable error) {}

                    @Override
                    public void onCompleted() {}
                }))
                .build();
    }
}
