package dev.handled;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/**
 * Finds a property of an error by type, however deeply the error is wrapped. Inject the bean:
 *
 * <pre>{@code
 * Optional<RateLimit> limit = registry.handle(exception, RateLimit.class);
 * }</pre>
 *
 * <p>The registry visits the error, then the errors that it aggregates, then its cause, and so on. For each it asks the
 * error itself, then the application's handles in the order they were added, then its {@code @AsProblem}, then the
 * built-in handles. No error is visited twice, and none deeper than 1,000. An error that is not a {@link Throwable}
 * supplies its own properties or those of its declared problem, and a {@link Collection} of errors is an aggregate.
 *
 * <p>A registry is immutable and thread-safe, and only the first lookup of the auto-configured one takes a lock, to
 * load most built-in handles. A bean that calls the registry while it is being created gets only the handles
 * that do not depend on that bean.
 *
 * <h2>What supplies a property</h2>
 *
 * <ul>
 *   <li>An error supplies a {@code T} itself if it is one, lists one as a {@link Handleable}, or implements
 *       {@code Handle<T>}. So {@code handle(e, SQLException.class)} finds a cause by type.
 *   <li>A listed value that is a {@code Handleable}, a {@code Throwable} or a declared problem is asked in turn, at
 *       its place in the list.
 *   <li>A {@code Handle<Problem>} supplies each property inside the problem, and a handle of a subtype supplies the
 *       supertype.
 *   <li>The errors of an aggregate are visited depth first. Suppressed exceptions are not visited.
 * </ul>
 *
 * <p>A lookup ends after about a million errors, or 5,000 that lie deeper than 50. For one error it opens up to
 * 100,000 {@code Handleable} values, nested up to 1,000 deep.
 *
 * @since 0.1.0
 */
public final class HandleRegistry {

    private final Supplier<HandleIndex> index;

    private HandleRegistry(Supplier<HandleIndex> index) {
        this.index = index;
    }

    public static Builder builder() {
        return new Builder();
    }

    /**
     * Returns a registry that stands in for one that is built later, so that a handle can depend on the registry that
     * holds it. The supplier is called for every lookup.
     */
    public static HandleRegistry deferred(Supplier<HandleRegistry> registry) {
        Assert.notNull(registry, "'registry' must not be null");
        return new HandleRegistry(() -> registry.get().index.get());
    }

    /** Returns the first property of this type. */
    public <T> Optional<T> handle(Object error, Class<T> property) {
        @Nullable Object[] first = {null};
        lookUp(error, property, (source, value) -> {
            first[0] = value;
            return true;
        });
        return Optional.ofNullable(property.cast(first[0]));
    }

    /** Returns every property of this type, in lookup order. */
    public <T> List<T> handleAll(Object error, Class<T> property) {
        List<T> answers = new ArrayList<>();
        lookUp(error, property, (source, value) -> {
            answers.add(property.cast(value));
            return false;
        });
        return Collections.unmodifiableList(answers);
    }

    /** Gives {@code Err(property)} where the result is an error that has the property, else {@code Ok(result)}. */
    public <V extends @Nullable Object, E, T> Result<Result<V, E>, T> handleResult(
            Result<V, E> result, Class<T> property) {
        Assert.notNull(result, "'result' must not be null");
        Optional<T> answer =
                result instanceof Result.Err<V, E> failed ? handle(failed.error(), property) : Optional.empty();
        return answer.isPresent() ? Result.err(answer.get()) : Result.ok(result);
    }

    /** Asks every handle about the error and each of its causes. */
    public Explanation explain(Object error) {
        return explain(error, List.of(Object.class));
    }

    /** Like {@link #explain(Object)}, but skips the handles that cannot supply any of these properties. */
    public Explanation explain(Object error, Collection<Class<?>> properties) {
        Assert.notNull(error, "'error' must not be null");
        ExplanationRecorder recorder = new ExplanationRecorder();
        ErrorTraversal.over(error, index.get().select(properties), Object.class, recorder);
        return recorder.explanation();
    }

    /** Describes the handles, in lookup order. */
    public List<HandleSource> sources() {
        return index.get().sources();
    }

    /** Returns the handles themselves, in the order of {@link #sources()}. */
    public List<Handle<?>> handles() {
        return index.get().handles();
    }

    private void lookUp(Object error, Class<?> property, ErrorTraversal.Listener listener) {
        Assert.notNull(error, "'error' must not be null");
        Assert.notNull(property, "'property' must not be null");
        ErrorTraversal.over(error, index.get().select(property), property, listener);
    }

    /** Collects handles. It is not thread-safe; a registry that it built is unaffected by later calls. */
    public static final class Builder {

        private final List<RegisteredHandle> declared = new ArrayList<>();
        private final List<RegisteredHandle> builtIn = new ArrayList<>();

        private Builder() {}

        public <T> Builder add(Class<T> property, Handle<? extends T> handle) {
            Assert.notNull(property, "'property' must not be null");
            return add("Handle<" + property.getSimpleName() + "> #" + (declared.size() + 1), property, handle);
        }

        /** Adds a handle under the name that logs and explanations show. */
        public <T> Builder add(String name, Class<T> property, Handle<? extends T> handle) {
            declared.add(register(name, property, handle, false));
            return this;
        }

        /**
         * Adds a library's default. It is asked after all other handles, and its texts reach a client only where it
         * decided the status. It must not call back into the registry.
         */
        public <T> Builder addBuiltIn(String name, Class<T> property, Handle<? extends T> handle) {
            builtIn.add(register(name, property, handle, true));
            return this;
        }

        /**
         * Adds a library's default if a class of that library is present. The supplier is called only then, so it may use the
         * library's types. If it does not link against the library's version, the handle is skipped with a warning.
         */
        public <T> Builder addBuiltInIfPresent(
                String className, String name, Class<T> property, Supplier<Handle<? extends T>> handle) {
            if (ClassUtils.isPresent(className, HandleRegistry.class.getClassLoader())) {
                try {
                    addBuiltIn(name, property, handle.get());
                } catch (LinkageError | TypeNotPresentException mismatch) {
                    LogFactory.getLog(HandleRegistry.class)
                            .warn("The built-in handle '" + name
                                    + "' is skipped, as it does not fit this version of its library: " + mismatch);
                }
            }
            return this;
        }

        /** Adds a pack's handles as built-in ones, whichever method the pack adds them with. */
        public Builder addPack(HandlePack pack) {
            Assert.notNull(pack, "'pack' must not be null");
            Builder own = new Builder();
            pack.addTo(own);
            own.declared.forEach(handle -> builtIn.add(handle.asBuiltIn()));
            builtIn.addAll(own.builtIn);
            return this;
        }

        public HandleRegistry build() {
            HandleIndex index = new HandleIndex(declared, builtIn);
            return new HandleRegistry(() -> index);
        }

        private static RegisteredHandle register(String name, Class<?> property, Handle<?> handle, boolean builtIn) {
            Assert.hasText(name, "'name' must not be empty");
            Assert.notNull(property, "'property' must not be null");
            Assert.isTrue(
                    !property.isPrimitive(),
                    () -> "'property' is the primitive " + property + "; use its wrapper class");
            Assert.notNull(handle, "'handle' must not be null");
            return new RegisteredHandle(name, property, handle, builtIn);
        }
    }
}
