package dev.handled.retry;

import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import java.util.Map;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.core.Ordered;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Tells whether a call is made for an HTTP request or gRPC call that this service is serving, and whose caller may leave. */
final class ServedRequests {

    /** The attribute of an outgoing request that is sent from another thread, and the key in Reactor's context. */
    static final String KEY = ServedRequests.class.getName();

    private static final boolean GRPC =
            ClassUtils.isPresent("io.grpc.ServerInterceptor", ServedRequests.class.getClassLoader());

    private ServedRequests() {}

    static boolean isServing(Map<String, Object> attributes) {
        return attributes.containsKey(KEY) || onThisThread();
    }

    static boolean onThisThread() {
        return hasServletRequest() || (GRPC && GrpcMarker.isServing());
    }

    /** A background task may have been given the attributes of a request that is over. */
    private static boolean hasServletRequest() {
        RequestAttributes request = RequestContextHolder.getRequestAttributes();
        try {
            if (request != null) {
                request.getAttribute(KEY, RequestAttributes.SCOPE_REQUEST);
            }
            return request != null;
        } catch (IllegalStateException requestIsOver) {
            return false;
        }
    }

    static final class WebFluxMarker implements WebFilter, Ordered, AopInfrastructureBean {

        @Override
        public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
            return chain.filter(exchange).contextWrite(context -> context.put(KEY, true));
        }

        @Override
        public int getOrder() {
            return HIGHEST_PRECEDENCE;
        }
    }

    static final class GrpcMarker implements ServerInterceptor, Ordered {

        private static final Context.Key<Boolean> SERVING = Context.keyWithDefault(KEY, false);

        static boolean isServing() {
            return SERVING.get();
        }

        @Override
        public <Q, A> ServerCall.Listener<Q> interceptCall(
                ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
            return Contexts.interceptCall(Context.current().withValue(SERVING, true), call, headers, next);
        }

        @Override
        public int getOrder() {
            return HIGHEST_PRECEDENCE;
        }
    }
}
