package dev.handled.webflux;

import dev.handled.Result;
import dev.handled.http.HttpFailures;
import dev.handled.http.ResultTypes;
import dev.handled.outcome.Outcome;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.MethodParameter;
import org.springframework.core.Ordered;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.http.ResponseEntity;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.HandlerResultHandler;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes an {@code Ok} as its value, and answers an {@code Err} without throwing it. */
final class ResultHandler implements HandlerResultHandler, Ordered {

    private final ReactiveProblemWriter writer;
    private final Supplier<List<HandlerResultHandler>> handlers;

    ResultHandler(ReactiveProblemWriter writer, ObjectProvider<HandlerResultHandler> handlers) {
        this.writer = writer;
        this.handlers = SingletonSupplier.of(() -> handlers.orderedStream().toList());
    }

    @Override
    public int getOrder() {
        return -1; // ahead of Spring's own, which would serialise the error
    }

    @Override
    public boolean supports(HandlerResult result) {
        Object value = result.getReturnValue();
        if ((value instanceof ResponseEntity<?> entity ? entity.getBody() : value) instanceof Result) {
            return true;
        }
        // What a Mono will give shows only in its declared type.
        Type declared = result.getReturnType().getType();
        boolean promised = isResult(declared)
                || (declared instanceof ParameterizedType outer && isResult(outer.getActualTypeArguments()[0]));
        return promised && adapterOf(result) != null;
    }

    /** Whether this is a result, bare or in an entity. It is asked of every return value, so it resolves nothing. */
    private static boolean isResult(Type type) {
        return type instanceof ParameterizedType generic
                && generic.getRawType() instanceof Class<?> raw
                && (Result.class.isAssignableFrom(raw)
                        || (raw == ResponseEntity.class && isResult(generic.getActualTypeArguments()[0])));
    }

    @Override
    public Mono<Void> handleResult(ServerWebExchange exchange, HandlerResult result) {
        ResolvableType declared = result.getReturnType();
        ReactiveAdapter adapter = adapterOf(result);
        if (adapter == null) {
            return handle(result.getReturnValue(), declared, result, exchange);
        }
        // A suspending function is declared with what its Mono gives.
        ResolvableType element =
                Result.class.isAssignableFrom(declared.toClass()) || declared.toClass() == ResponseEntity.class
                        ? declared
                        : declared.getGeneric();
        Publisher<Object> values = adapter.toPublisher(result.getReturnValue());
        if (adapter.isMultiValue()) {
            Flux<Object> unwrapped = Flux.from(values).mapNotNull(each -> ((Result<?, ?>) each).orElseThrow());
            return delegate(
                    unwrapped,
                    ResolvableType.forClassWithGenerics(Flux.class, ResultTypes.valueType(element)),
                    result,
                    exchange);
        }
        return Mono.from(values).flatMap(value -> handle(value, element, result, exchange));
    }

    private Mono<Void> handle(
            @Nullable Object returned, ResolvableType declared, HandlerResult original, ServerWebExchange exchange) {
        Object result = returned instanceof ResponseEntity<?> entity ? entity.getBody() : returned;
        if (result instanceof Result.Err<?, ?> failed) {
            Outcome outcome = writer.decide(failed.error());
            return HttpFailures.forSecurity(outcome)
                    .map(Mono::<Void>error)
                    .orElseGet(() -> writer.answer(outcome, exchange));
        }
        Object value = result instanceof Result.Ok<?, ?> ok ? ok.value() : null;
        if (returned instanceof ResponseEntity<?> entity) {
            ResolvableType type = ResolvableType.forClassWithGenerics(
                    ResponseEntity.class, ResultTypes.valueType(declared.getGeneric()));
            return delegate(
                    new ResponseEntity<>(value, entity.getHeaders(), entity.getStatusCode()), type, original, exchange);
        }
        return delegate(value, ResultTypes.valueType(declared), original, exchange);
    }

    private Mono<Void> delegate(
            @Nullable Object value, ResolvableType type, HandlerResult original, ServerWebExchange exchange) {
        MethodParameter retyped = ResultTypes.retyped(original.getReturnTypeSource(), type, null);
        HandlerResult result = new HandlerResult(original.getHandler(), value, retyped, original.getBindingContext());
        for (HandlerResultHandler handler : handlers.get()) {
            if (handler.supports(result)) {
                return handler.handleResult(exchange, result);
            }
        }
        return Mono.error(
                new IllegalStateException("No HandlerResultHandler can write the " + type + " inside a Result"));
    }

    private static @Nullable ReactiveAdapter adapterOf(HandlerResult result) {
        Object value = result.getReturnValue();
        return value == null
                ? null
                : ReactiveAdapterRegistry.getSharedInstance().getAdapter(null, value);
    }
}
