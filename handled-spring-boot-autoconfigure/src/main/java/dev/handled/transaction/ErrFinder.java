package dev.handled.transaction;

import dev.handled.Result;
import dev.handled.property.Problem;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.util.ClassUtils;

/** Finds the error in what a method returns: a result or a problem, or an optional, entity or completed future around one. */
final class ErrFinder {

    private static final boolean WEB =
            ClassUtils.isPresent("org.springframework.http.HttpStatusCode", ErrFinder.class.getClassLoader());

    private ErrFinder() {}

    /**
     * Whether {@link RollbackOnErrInterceptor} could find a {@code Result} in a value of this type. A list of results
     * does not count, because it reports on a batch and is not itself a failure.
     */
    static boolean mayBeIn(ResolvableType type) {
        Class<?> raw = type.toClass();
        boolean holder = raw == Optional.class
                || raw.isAssignableFrom(CompletableFuture.class)
                || (WEB && HttpEntity.class.isAssignableFrom(raw))
                || raw.getName().equals("kotlin.coroutines.Continuation")
                || ReactiveAdapterRegistry.getSharedInstance().getAdapter(raw) != null;
        return Result.class.isAssignableFrom(raw)
                || raw == Problem.class
                || (holder && type.hasGenerics() && mayBeIn(type.getGeneric()));
    }

    static @Nullable Object in(@Nullable Object returned) {
        // A minimal CompletionStage implements Future but throws from isDone(), so convert it first.
        if ((returned instanceof CompletableFuture<?> stage ? stage.toCompletableFuture() : returned)
                instanceof Future<?> future) {
            return future.isDone() ? in(valueOf(future)) : null;
        }
        if (returned instanceof Optional<?> optional) {
            return in(optional.orElse(null));
        }
        if (WEB && returned instanceof HttpEntity<?> entity) {
            return in(entity.getBody());
        }
        return returned instanceof Result.Err<?, ?> failed
                ? failed.error()
                : returned instanceof Problem ? returned : null;
    }

    /** Spring has its own rule for a future that has failed. */
    private static @Nullable Object valueOf(Future<?> done) {
        try {
            return done.get();
        } catch (ExecutionException | CancellationException failed) {
            return null;
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return null;
        }
    }
}
