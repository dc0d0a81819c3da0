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

/** The two halves of {@link RollbackOnErrInterceptor} for one call that returns a publisher. Any other value comes back as it is. */
final class ReactiveErrRollback {

    private final Method method;

    ReactiveErrRollback(Method method) {
        this.method = method;
    }

    /** A stream is not cut at its first {@code Err}: all of it is delivered, and then it is rolled back. */
    Object fail(Object returned, Predicate<Object> rollsBack) {
        return adapt(
                returned,
                one -> one.flatMap(
                        value -> rollsBack.test(value) ? Mono.error(new RollbackSignal(value)) : Mono.just(value)),
                many -> Flux.deferContextual(context -> {
                    Queue<Object> underWay = context.getOrDefault(this, null);
                    AtomicBoolean failed = new AtomicBoolean();
                    return many.doOnNext(value -> {
                                failed.compareAndSet(false, rollsBack.test(value));
                                if (underWay != null) {
                                    underWay.add(value);
                                }
                            })
                            .concatWith(Mono.defer(
                                    () -> failed.get() ? Mono.error(new RollbackSignal(null)) : Mono.empty()));
                }));
    }

    /**
     * In a Kotlin flow an error overtakes the elements that are buffered, so those that have not arrived are sent again.
     * Spring makes a stream of a single value where the method declares any publisher.
     */
    Object returnAgain(Object returned) {
        return adapt(
                returned,
                one -> one.onErrorResume(RollbackSignal.class, undo -> Mono.justOrEmpty(undo.returned)),
                many -> Flux.defer(() -> {
                    Queue<Object> underWay = new ConcurrentLinkedQueue<>();
                    return many.contextWrite(context -> context.put(this, underWay))
                            .doOnNext(value -> underWay.poll())
                            .onErrorResume(
                                    RollbackSignal.class,
                                    undo -> undo.returned != null
                                            ? Flux.just(undo.returned)
                                            : Flux.fromIterable(underWay));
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
