package dev.handled.grpc;

import dev.handled.Result;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import java.util.List;
import java.util.Locale;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.core.Ordered;
import org.springframework.grpc.server.exception.CompositeGrpcExceptionHandler;
import org.springframework.grpc.server.exception.GrpcExceptionHandler;
import org.springframework.grpc.server.exception.GrpcExceptionHandlerInterceptor;

/**
 * Records the method name for the log and the caller's language, and catches exceptions from interceptors that run before Spring gRPC's exception
 * handling interceptor.
 */
final class OutermostInterceptor implements ServerInterceptor, Ordered {

    private static final Context.Key<String> METHOD = Context.keyWithDefault("handled-method", "call");

    private static final Context.Key<String> LANGUAGES = Context.keyWithDefault("handled-languages", "");
    private static final Metadata.Key<String> ACCEPT_LANGUAGE =
            Metadata.Key.of("accept-language", Metadata.ASCII_STRING_MARSHALLER);

    private final GrpcExceptionHandlerInterceptor delegate;

    OutermostInterceptor(List<GrpcExceptionHandler> handlers) {
        this.delegate = new GrpcExceptionHandlerInterceptor(
                new CompositeGrpcExceptionHandler(handlers.toArray(GrpcExceptionHandler[]::new)));
    }

    static String currentMethod() {
        return "gRPC " + METHOD.get();
    }

    /** Returns the first language of the call's {@code accept-language} metadata, else the default. */
    static Locale currentLocale() {
        return Result.of(() -> Locale.forLanguageTag(
                        Locale.LanguageRange.parse(LANGUAGES.get()).get(0).getRange()))
                .orElse(LocaleContextHolder.getLocale());
    }

    @Override
    public int getOrder() {
        return Ordered.HIGHEST_PRECEDENCE;
    }

    @Override
    public <Q, A> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
        Context named = Context.current()
                .withValues(
                        METHOD,
                        call.getMethodDescriptor().getFullMethodName(),
                        LANGUAGES,
                        headers.get(ACCEPT_LANGUAGE));
        return Contexts.interceptCall(
                named, call, headers, (inner, innerHeaders) -> delegate.interceptCall(inner, innerHeaders, next));
    }
}
