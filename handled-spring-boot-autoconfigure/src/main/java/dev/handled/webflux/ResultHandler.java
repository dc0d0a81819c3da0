package dev.handled.webflux;

import dev.handled.Result;
import dev.handled.http.HttpFailures;
import dev.handled.http.ResultTypes;
import dev.handled.internal.adapter.ReturnedValue;
import dev.handled.outcome.Outcome;
import dev.handled.property.Problem;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.MethodParameter;
import org.springframework.core.Ordered;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.HandlerResultHandler;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Writes an {@code Ok} as its value, and an {@code Err} as an error response without throwing. It inspects the returned
 * value; the declared type only rules out publishers that cannot emit a {@code Result}.
 */
final class ResultHandler implements HandlerResultHandler, Ordered, AopInfrastructureBean {

    private static final ReactiveAdapterRegistry ADAPTERS = ReactiveAdapterRegistry.getSharedInstance();

    private final ReactiveProblemWriter writer;
    private final Supplier<List<HandlerResultHandler>> others;

    ResultHandler(ReactiveProblemWriter writer, ObjectProvider<HandlerResultHandler> handlers) {
        this.writer = writer;
        this.others = SingletonSupplier.of(() -> handlers.orderedStream()
                .filter(handler -> !(handler instanceof ResultHandler))
                .toList());
    }

    @Override
    public int getOrder() {
        return -1; // ahead of Spring's own, which would serialise the error
    }

    @Override
    public boolean supports(HandlerResult result) {
        return mayHoldResult(new ReturnedValue(result.getReturnValue(), result.getReturnType()));
    }

    @Override
    public Mono<Void> handleResult(ServerWebExchange exchange, HandlerResult result) {
        return handle(new ReturnedValue(result.getReturnValue(), result.getReturnType()), result, exchange);
    }

    private static boolean mayHoldResult(ReturnedValue returned) {
        Object body = ReturnedValue.body(returned.value());
        return ReturnedValue.isResultOrProblem(body)
                || (adapterOf(body) != null && mayGiveResult(elementOf(returned.bodyType())));
    }

    private static boolean mayGiveResult(ResolvableType type) {
        Class<?> raw = type.toClass();
        if (HttpEntity.class.isAssignableFrom(raw)) {
            return mayGiveResult(elementOf(type.as(HttpEntity.class).getGeneric()));
        }
        if (raw == Optional.class) {
            return mayGiveResult(type.getGeneric());
        }
        return raw.isAssignableFrom(Result.Err.class) || raw == Result.Ok.class || raw == Problem.class;
    }

    /** A suspending function, and a method that returns {@code Object}, are not declared with their publisher. */
    private static ResolvableType elementOf(ResolvableType type) {
        return ADAPTERS.getAdapter(type.toClass()) != null ? type.getGeneric() : type;
    }

    private static @Nullable ReactiveAdapter adapterOf(@Nullable Object body) {
        ReactiveAdapter adapter = body != null ? ADAPTERS.getAdapter(null, body) : null;
        return adapter != null && !adapter.isNoValue() ? adapter : null;
    }

    private Mono<Void> handle(ReturnedValue returned, HandlerResult original, ServerWebExchange exchange) {
        Object body = ReturnedValue.body(returned.value());
        Object error = ReturnedValue.errorIn(returned.value());
        if (error != null) {
            Outcome outcome = writer.decide(error, exchange);
            return HttpFailures.forSecurity(outcome)
                    .map(Mono::<Void>error)
                    .orElseGet(() -> writer.answer(outcome, exchange));
        }
        if (body instanceof Result.Ok<?, ?> ok) {
            return handle(returned.withBody(ok.value(), ResultTypes::valueType), original, exchange);
        }
        ReactiveAdapter adapter = adapterOf(body);
        ResolvableType element = elementOf(returned.bodyType());
        if (adapter == null || !mayGiveResult(element)) {
            return delegate(returned, original, exchange);
        }
        Publisher<Object> values = adapter.toPublisher(body);
        boolean declared = Result.class.isAssignableFrom(element.toClass())
                || (element.toClass() == Problem.class && !adapter.isMultiValue());
        if (adapter.isMultiValue()) {
            Flux<Object> unwrapped = Flux.from(values)
                    .mapNotNull(each -> each instanceof Result<?, ?> result ? result.orElseThrow() : each);
            return delegate(
                    declared
                            ? returned.withBody(
                                    unwrapped,
                                    type -> ResolvableType.forClassWithGenerics(
                                            Flux.class, ResultTypes.valueType(element)))
                            : returned.withPublisher(unwrapped),
                    original,
                    exchange);
        }
        Function<@Nullable Object, Mono<Void>> proceed =
                value -> handle(returned.withBody(value, type -> known(element)), original, exchange);
        if (declared) {
            // An entity's status and headers are sent even if the publisher gives nothing.
            return Mono.from(values)
                    .singleOptional()
                    .flatMap(value -> value.isPresent() || returned.value() instanceof HttpEntity
                            ? proceed.apply(value.orElse(null))
                            : Mono.empty());
        }
        return unlessResult(returned, Mono.from(values), proceed, original, exchange);
    }

    /** Passes the publisher to Spring with its declared type, and takes over only if it emits a {@code Result}. */
    private Mono<Void> unlessResult(
            ReturnedValue returned,
            Mono<Object> values,
            Function<@Nullable Object, Mono<Void>> proceed,
            HandlerResult original,
            ServerWebExchange exchange) {
        String contentType = exchange.getResponse().getHeaders().getFirst(HttpHeaders.CONTENT_TYPE);
        ResolvableType element = elementOf(returned.bodyType());
        Mono<Object> watched = values.flatMap(value ->
                mayHoldResult(new ReturnedValue(value, element)) ? Mono.error(new Found(value)) : Mono.just(value));
        return delegate(returned.withPublisher(watched), original, exchange).onErrorResume(Found.class, found -> {
            if (contentType == null && !exchange.getResponse().isCommitted()) {
                exchange.getResponse().getHeaders().remove(HttpHeaders.CONTENT_TYPE); // it was chosen for another type
            }
            return proceed.apply(found.value);
        });
    }

    private static ResolvableType known(ResolvableType type) {
        return type.resolve() != null ? type : ResolvableType.forClass(Object.class);
    }

    @SuppressWarnings("ReferenceEquality")
    private Mono<Void> delegate(ReturnedValue returned, HandlerResult original, ServerWebExchange exchange) {
        MethodParameter source = original.getReturnTypeSource();
        MethodParameter type = returned.type() == original.getReturnType()
                ? source
                : ResultTypes.retyped(source, returned.type(), null);
        HandlerResult result =
                new HandlerResult(original.getHandler(), returned.value(), type, original.getBindingContext());
        for (HandlerResultHandler handler : others.get()) {
            if (handler.supports(result)) {
                return handler.handleResult(exchange, result);
            }
        }
        return Mono.error(new IllegalStateException("No HandlerResultHandler can write a " + returned.type()));
    }

    /** An error signal that carries an emitted {@code Result} back out of Spring's result handler. */
    private static final class Found extends RuntimeException {

        private static final long serialVersionUID = 1L;

        final transient Object value;

        Found(Object value) {
            super(null, null, false, false);
            this.value = value;
        }
    }
}
