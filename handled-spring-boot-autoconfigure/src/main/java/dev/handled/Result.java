package dev.handled;

import java.beans.Transient;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * A value or an error. A controller may return one: {@code Ok} is written as its value would be, and {@code Err} gets
 * the same response as a thrown error.
 *
 * <pre>{@code
 * @GetMapping("/orders/{id}")
 * Result<Order, OrderError> order(@PathVariable long id) {
 *     return orders.containsKey(id) ? Result.ok(orders.get(id)) : Result.err(OrderError.MISSING);
 * }
 * }</pre>
 *
 * <p>A transactional method that returns an {@code Err} commits, unless {@code handled.transactions.on-err} is {@code
 * rollback}.
 *
 * <h2>From a controller</h2>
 *
 * <p>The result may be the return value, the body of an entity, or the value of a future or {@code Mono}, whatever
 * type the method declares. Anywhere else, such as in a list or a field, Jackson treats it as an ordinary object. In a
 * web application, every mapper that is a bean or comes from Boot's builder refuses to write an {@code Err} that holds
 * an exception, so the response is a 500.
 *
 * <h2>With on-err set to rollback</h2>
 *
 * <ul>
 *   <li>Imperative and reactive transactions roll back, and the {@code Err} is still returned. If that marks an outer
 *       transaction as rollback-only, the logger {@code dev.handled.transactions} names the method.
 *   <li>{@code noRollbackFor} applies to an exception inside the {@code Err}. Any other error rolls back, checked or
 *       not.
 *   <li>The {@code Err} may be in an {@code Optional}, an entity, a {@code Mono} or a completed future. A list of
 *       results commits. A {@code Flux} or {@code Flow} that holds one is delivered whole and then rolled back.
 *   <li>A publisher needs a reactive transaction manager, because a blocking one commits before the publisher runs.
 * </ul>
 *
 * @param <V> the value, which may be null
 * @param <E> the error, which need not be a {@link Throwable}
 * @since 0.1.0
 */
public sealed interface Result<V extends @Nullable Object, E> {

    record Ok<V extends @Nullable Object, E>(V value) implements Result<V, E> {}

    record Err<V extends @Nullable Object, E>(E error) implements Result<V, E> {

        public Err {
            Assert.notNull(error, "'error' must not be null");
        }
    }

    static <V extends @Nullable Object, E> Result<V, E> ok(V value) {
        return new Ok<>(value);
    }

    static <V extends @Nullable Object, E> Result<V, E> err(E error) {
        return new Err<>(error);
    }

    /** Runs the callable and catches its exception. An {@link Error} passes, and an interruption stays flagged. */
    static <V extends @Nullable Object> Result<V, Exception> of(Callable<? extends V> callable) {
        Assert.notNull(callable, "'callable' must not be null");
        try {
            return ok(callable.call());
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return err(interrupted);
        } catch (Exception failure) {
            return err(failure);
        }
    }

    /** Gives all the values or, if any result failed, all the errors. The registry reads such a list as an aggregate. */
    static <V extends @Nullable Object, E> Result<List<V>, List<E>> all(
            Iterable<? extends Result<? extends V, ? extends E>> results) {
        List<V> values = new ArrayList<>();
        List<E> errors = new ArrayList<>();
        for (Result<? extends V, ? extends E> result : results) {
            if (result instanceof Ok<? extends V, ? extends E> ok) {
                values.add(ok.value());
            } else {
                errors.add(result.failure());
            }
        }
        return errors.isEmpty() ? ok(Collections.unmodifiableList(values)) : err(Collections.unmodifiableList(errors));
    }

    @Transient // keeps it out of JSON
    default boolean isOk() {
        return this instanceof Ok;
    }

    @Transient
    default boolean isErr() {
        return this instanceof Err;
    }

    /** Applies the function of whichever case this is. */
    default <R extends @Nullable Object> R fold(
            Function<? super V, ? extends R> ifOk, Function<? super E, ? extends R> ifErr) {
        return this instanceof Ok<V, E> ok ? ifOk.apply(ok.value()) : ifErr.apply(failure());
    }

    default <W extends @Nullable Object> Result<W, E> map(Function<? super V, ? extends W> mapper) {
        return this instanceof Ok<V, E> ok ? ok(mapper.apply(ok.value())) : err(failure());
    }

    default <F> Result<V, F> mapErr(Function<? super E, ? extends F> mapper) {
        return this instanceof Ok<V, E> ok ? ok(ok.value()) : err(mapper.apply(failure()));
    }

    default <W extends @Nullable Object> Result<W, E> flatMap(Function<? super V, ? extends Result<W, E>> mapper) {
        return this instanceof Ok<V, E> ok ? mapper.apply(ok.value()) : err(failure());
    }

    /** Turns an error into a value. */
    default Result<V, E> recover(Function<? super E, ? extends V> fallback) {
        return this instanceof Ok ? this : ok(fallback.apply(failure()));
    }

    default V orElse(V fallback) {
        return this instanceof Ok<V, E> ok ? ok.value() : fallback;
    }

    /**
     * Returns the value or throws the error: an unchecked exception as it is, anything else inside a {@link
     * HandledException} with the same properties.
     */
    default V orElseThrow() {
        if (this instanceof Ok<V, E> ok) {
            return ok.value();
        }
        E error = failure();
        if (error instanceof RuntimeException unchecked) {
            throw unchecked;
        }
        if (error instanceof Error fatal) {
            throw fatal;
        }
        String message = "The result is an error: " + error.getClass().getName();
        if (error instanceof Throwable checked) {
            throw HandledException.context(message, checked);
        }
        throw new HandledException(
                message, null, error instanceof Collection<?> many ? new Aggregate(List.copyOf(many)) : error);
    }

    private E failure() {
        return ((Err<V, E>) this).error();
    }
}
