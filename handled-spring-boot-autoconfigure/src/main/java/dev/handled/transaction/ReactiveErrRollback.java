package dev.handled.transaction;

import java.lang.reflect.Method;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.reactivestreams.Publisher;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * The reactive part of {@link RollbackOnErrInterceptor} for one call: {@link #fail} runs inside the transaction and
 * {@link #returnAgain} outside it. A value that is not a publisher is returned unchanged.
 */
final class ReactiveErrRollback {

    private final Method method;

    ReactiveErrRollback(Method method) {
        this.method = method;
    }

    /**
     * Turns an emitted {@code Err} into a {@link RollbackSignal}. A stream does not stop at its first {@code Err}:
     * every element is delivered, and then the transaction rolls back.
     */
    Object fail(Object returned, Predicate<Object> rollsBack) {
        return adapt(
                returned,
                one -> one.flatMap(
                        value -> rollsBack.test(value) ? Mono.error(new RollbackSignal(value)) : Mono.just(value)),
                many -> Flux.deferContextual(context -> {
                    Queue<Object> inFlight = context.getOrDefault(this, null);
                    AtomicBoolean failed = new AtomicBoolean();
                    return many.doOnNext(value -> {
                                failed.compareAndSet(false, rollsBack.test(value));
                                if (inFlight != null) {
                                    inFlight.add(value);
                                }
                            })
                            .concatWith(Mono.defer(
                                    () -> failed.get() ? Mono.error(new RollbackSignal(null)) : Mono.empty()));
                }));
    }

    /**
     * Turns a {@link RollbackSignal} back into the original value. In a Kotlin flow an error overtakes buffered
     * elements, so the undelivered ones are emitted again. A stream may also signal a single value, because Spring
     * treats it as a stream if the method is declared to return any publisher.
     */
    Object returnAgain(Object returned) {
        return adapt(
                returned,
                one -> one.onErrorResume(RollbackSignal.class, signal -> Mono.justOrEmpty(signal.returned)),
                many -> Flux.defer(() -> {
                    Queue<Object> inFlight = new ConcurrentLinkedQueue<>();
                    return many.contextWrite(context -> context.put(this, inFlight))
                            .doOnNext(value -> inFlight.poll())
                            .onErrorResume(
                                    RollbackSignal.class,
                                    signal -> signal.returned != null
                                            ? Flux.just(signal.returned)
                                            : Flux.fromIterable(inFlight));
                }));
    }

    private Object adapt(Object returned, UnaryOperator<Mono<Object>> single, UnaryOperator<Flux<Object>> stream) {
        ReactiveAdapter adapter = ReactiveAdapterRegistry.getSharedInstance().getAdapter(null, returned);
        if (adapter == null
                || adapter.isNoValue()
                || !adapter.getDescriptor().isDeferred()
                || !method.getReturnType().isAssignableFrom(adapter.getReactiveType())) {
            return returned;
        }
        Publisher<Object> values = adapter.toPublisher(returned);
        return adapter.fromPublisher(
                adapter.isMultiValue() ? stream.apply(Flux.from(values)) : single.apply(Mono.from(values)));
    }
}
