package dev.handled.grpc;

import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import java.util.List;
import org.springframework.core.Ordered;
import org.springframework.grpc.server.exception.CompositeGrpcExceptionHandler;
import org.springframework.grpc.server.exception.GrpcExceptionHandler;
import org.springframework.grpc.server.exception.GrpcExceptionHandlerInterceptor;

/**
 * Records the method name for the log, and catches exceptions from interceptors that run before Spring gRPC's exception
 * handling interceptor.
 */
final class OutermostInterceptor implements ServerInterceptor, Ordered {

    private static final Context.Key<String> METHOD = Context.keyWithDefault("handled-method", "call");

    private final GrpcExceptionHandlerInterceptor delegate;

    OutermostInterceptor(List<GrpcExceptionHandler> handlers) {
        this.delegate = new GrpcExceptionHandlerInterceptor(
                new CompositeGrpcExceptionHandler(handlers.toArray(GrpcExceptionHandler[]::new)));
    }

    static String currentMethod() {
        return "gRPC " + METHOD.get();
    }

    @Override
    public int getOrder() {
        return Ordered.HIGHEST_PRECEDENCE;
    }

    @Override
    public <Q, A> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
        Context named =
                Context.current().withValue(METHOD, call.getMethodDescriptor().getFullMethodName());
        return Contexts.interceptCall(
                named, call, headers, (inner, innerHeaders) -> delegate.interceptCall(inner, innerHeaders, next));
    }
}
