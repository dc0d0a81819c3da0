package dev.handled;

import dev.handled.internal.exception.CallbackFailureLog;
import dev.handled.internal.model.ValueHandle;
import java.util.ArrayList;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.support.SpringFactoriesLoader;

/** One handle in a registry, asked in such a way that it cannot harm the lookup. */
final class RegisteredHandle {

    /** The (handle, error) pairs being asked on this thread. A JDK type, left empty, so it pins no class loader. */
    private static final ThreadLocal<ArrayList<Object>> ASKING = ThreadLocal.withInitial(ArrayList::new);

    /** Loaded as a Spring factory, because the annotation's package depends on this one. */
    private static final Handle<?> AS_PROBLEM =
            (Handle<?>) SpringFactoriesLoader.loadFactories(ValueHandle.class, RegisteredHandle.class.getClassLoader())
                    .get(0);

    final HandleSource source;

    /** Whether an answer may hold further properties. */
    final boolean composes;

    final boolean aggregates;

    final Handle<?> handle;
    private final @Nullable ValueHandle declaration;
    private final AtomicBoolean reported = new AtomicBoolean();

    RegisteredHandle(String name, Class<?> property, Handle<?> handle, boolean builtIn) {
        this.declaration = handle instanceof ValueHandle declared ? declared : null;
        Class<?> errorType = declaration != null
                ? declaration.errorType()
                : handle instanceof TypedHandle<?, ?> typed ? typed.type() : Throwable.class;
        this.source = new HandleSource(name, property, errorType, builtIn);
        this.composes = property == Object.class || Handleable.class.isAssignableFrom(property);
        this.aggregates = property == Aggregate.class;
        this.handle = handle;
    }

    /** Returns the handle that reads {@code @AsProblem}. Every registry has it. */
    static RegisteredHandle ofAnnotations() {
        return new RegisteredHandle("@AsProblem", Handleable.class, AS_PROBLEM, false);
    }

    RegisteredHandle asBuiltIn() {
        return new RegisteredHandle(source.name(), source.property(), handle, true);
    }

    boolean isFor(Class<?> errorType) {
        return declaration != null
                ? declaration.covers(errorType)
                : source.errorType().isAssignableFrom(errorType);
    }

    boolean mayAnswer(Class<?> property) {
        return composes
                || aggregates
                || property.isAssignableFrom(source.property())
                || source.property().isAssignableFrom(property);
    }

    @Nullable
    Object ask(Object subject) {
        if (!(subject instanceof Throwable error)) {
            try {
                return Objects.requireNonNull(declaration).answer(subject);
            } catch (Throwable fault) {
                CallbackFailureLog.report(reported, "Handle '" + source.name() + "'", fault);
                return null;
            }
        }
        return source.builtIn()
                ? ask(handle, error, source.name(), reported)
                : askOnce(handle, error, source.name(), reported);
    }

    /** Asks, unless the handle is already being asked about this error and has called back into the registry. */
    @SuppressWarnings("ReferenceEquality")
    static @Nullable Object askOnce(Handle<?> handle, Throwable error, String name, AtomicBoolean reported) {
        ArrayList<Object> asking = ASKING.get();
        int size = asking.size();
        for (int i = 0; i < size; i += 2) {
            if (asking.get(i) == handle && asking.get(i + 1) == error) {
                return null;
            }
        }
        asking.add(handle);
        asking.add(error);
        try {
            return ask(handle, error, name, reported);
        } finally {
            asking.remove(size + 1);
            asking.remove(size);
        }
    }

    private static @Nullable Object ask(Handle<?> handle, Throwable error, String name, AtomicBoolean reported) {
        try {
            return Objects.requireNonNull(handle.handle(error), "It returned null instead of Optional.empty()")
                    .orElse(null);
        } catch (Throwable fault) {
            CallbackFailureLog.report(reported, "Handle '" + name + "'", fault);
            return null;
        }
    }
}
