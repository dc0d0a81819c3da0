package dev.handled.internal.catalog;

import dev.handled.Handle;
import dev.handled.HandleRegistry;
import dev.handled.catalog.AsProblem;
import dev.handled.internal.exception.CallbackFailureLog;
import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.model.ValueHandle;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Maps errors that are annotated with {@link AsProblem}. Every registry has this handle, after the application's
 * handles and before the built-in ones.
 */
public final class AsProblemHandle implements Handle<Problem>, ValueHandle {

    private static final ClassValue<List<DefaultProblemType<?>>> LENIENT = new ClassValue<>() {
        @Override
        protected List<DefaultProblemType<?>> computeValue(Class<?> type) {
            return read(type, mistake -> {
                if (CallbackFailureLog.reportedFor(type).compareAndSet(false, true)) {
                    LogFactory.getLog(HandleRegistry.class)
                            .warn(mistake.getMessage()
                                    + " Until then only its kind and code are sent. This is logged once.");
                }
            });
        }
    };

    /** Returns the declaration of a class, or of each constant of an enum. Throws if a declaration is invalid. */
    static List<DefaultProblemType<?>> strictly(Class<?> type) {
        return read(type, mistake -> {
            throw mistake;
        });
    }

    /** Like {@link #strictly}, but logs an invalid declaration once and keeps only its kind and code. */
    public static List<DefaultProblemType<?>> leniently(Class<?> type) {
        return LENIENT.get(type);
    }

    @Override
    public Class<?> errorType() {
        return Object.class;
    }

    @Override
    public boolean covers(Class<?> type) {
        try {
            return type.getClassLoader() != null
                    && !annotations(declaring(type)).isEmpty();
        } catch (LinkageError unreadable) {
            return false;
        }
    }

    @Override
    public @Nullable Problem answer(Object error) {
        for (DefaultProblemType<?> declared : LENIENT.get(declaring(error.getClass()))) {
            Problem problem = declared.answer(error);
            if (problem != null) {
                return problem;
            }
        }
        return null;
    }

    @Override
    public Optional<Problem> handle(Throwable error) {
        return Optional.ofNullable(answer(error));
    }

    /** An enum constant with a body has a class of its own. */
    private static Class<?> declaring(Class<?> type) {
        return type.getSuperclass() != null && type.getSuperclass().isEnum() ? type.getSuperclass() : type;
    }

    private record Found(@Nullable String constant, AsProblem annotation) {}

    private static List<Found> annotations(Class<?> type) {
        AsProblem nearest = nearest(type);
        if (!type.isEnum()) {
            return nearest != null ? List.of(new Found(null, nearest)) : List.of();
        }
        List<Found> found = new ArrayList<>();
        for (Field constant : type.getDeclaredFields()) {
            AsProblem own =
                    constant.isAnnotationPresent(AsProblem.class) ? constant.getAnnotation(AsProblem.class) : nearest;
            if (constant.isEnumConstant() && own != null) {
                found.add(new Found(constant.getName(), own));
            }
        }
        return found;
    }

    /** Searches the type hierarchy breadth-first, visiting a superclass before the interfaces. */
    private static @Nullable AsProblem nearest(Class<?> type) {
        Queue<Class<?>> level = new ArrayDeque<>(List.of(type));
        for (Class<?> next = level.poll(); next != null; next = level.poll()) {
            AsProblem annotation = next.getDeclaredAnnotation(AsProblem.class);
            if (annotation != null) {
                return annotation;
            }
            Stream.concat(Stream.ofNullable(next.getSuperclass()), Arrays.stream(next.getInterfaces()))
                    .filter(parent -> parent.getClassLoader() != null)
                    .forEach(level::add);
        }
        return null;
    }

    private static List<DefaultProblemType<?>> read(Class<?> type, Consumer<InvalidConfigurationException> mistakes) {
        return annotations(type).stream()
                .<DefaultProblemType<?>>map(found -> declared(type, found, mistakes))
                .toList();
    }

    private static <E> DefaultProblemType<E> declared(
            Class<E> type, Found found, Consumer<InvalidConfigurationException> mistakes) {
        AsProblem as = found.annotation();
        String origin =
                "The @AsProblem of " + type.getName() + (found.constant() != null ? "." + found.constant() : "");
        UnaryOperator<DefaultProblemType<E>> named =
                declared -> (as.code().isBlank() ? declared : declared.code(as.code())).forConstant(found.constant());
        DefaultProblemType<E> bare =
                named.apply(DefaultProblemType.of(origin, type, as.kind().httpStatus(), List.of(as.kind())));
        try {
            if (as.status() != 0 && as.status() != as.kind().httpStatus()) {
                if (as.kind() != ErrorKind.INTERNAL) {
                    throw new InvalidConfigurationException(
                            origin + " has the status " + as.status() + ", but its kind " + as.kind() + " means "
                                    + as.kind().httpStatus() + ".",
                            "Keep one of them.");
                }
                bare = named.apply(DefaultProblemType.withStatus(origin, type, as.status()));
            }
            DefaultProblemType<E> all = as.message().isEmpty() ? bare : bare.message(as.message());
            all = as.exposeMessage() ? all.exposeMessage() : all;
            all = as.title().isBlank() ? all : all.title(as.title());
            all = as.description().isBlank() ? all : all.description(as.description());
            return all.members(as.members());
        } catch (InvalidConfigurationException mistake) {
            mistakes.accept(mistake);
            return bare;
        }
    }
}
