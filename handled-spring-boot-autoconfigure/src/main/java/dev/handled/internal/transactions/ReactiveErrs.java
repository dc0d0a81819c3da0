package dev.handled.internal.transactions;

import java.lang.reflect.Method;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.reactivestreams.Publisher;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The two halves of {@link RollbackOnErr} for a publisher. Any other value comes back as it is. */
final class ReactiveErrs {

    private ReactiveErrs() {}

    /** A stream is not cut at its first {@code Err}: all of it is delivered, and then it is rolled back. */
    static Object fail(Object returned, Method method, Predicate<Object> rollsBack) {
        return adapt(
                returned,
                method,
                one -> one.flatMap(value -> rollsBack.test(value) ? Mono.error(new Undo(value)) : Mono.just(value)),
                many -> Flux.defer(() -> {
                    AtomicBoolean failed = new AtomicBoolean();
                    return many.doOnNext(value -> failed.compareAndSet(false, rollsBack.test(value)))
                            .concatWith(Mono.defer(() -> failed.get() ? Mono.error(new Undo(null)) : Mono.empty()));
                }));
    }

    static Object returnAgain(Object returned, Method method) {
        Function<Undo, Mono<Object>> carried = undo -> Mono.justOrEmpty(undo.returned);
        return adapt(
                returned,
                method,
                one -> one.onErrorResume(Undo.class, carried),
                many -> many.onErrorResume(Undo.class, carried));
    }

    private static Object adapt(
            Object returned, Method method, UnaryOperator<Mono<Object>> single, UnaryOperator<Flux<Object>> stream) {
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
