package dev.handled.ai;

import dev.handled.Result;
import dev.handled.property.Problem;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the errors in what a tool has returned. */
final class ToolValues {

    private ToolValues() {}

    /**
     * Returns the value of an {@code Ok}, and throws for an {@code Err} or a {@code Problem}. One that is only an element does not fail
     * the tool, because a model that is not told of the other elements would repeat their work.
     *
     * @param describe returns what is sent in place of such an element's error
     */
    static @Nullable Object toSend(@Nullable Object returned, Function<Throwable, Object> describe) {
        if (returned instanceof Optional<?> optional
                && (optional.orElse(null) instanceof Result || optional.orElse(null) instanceof Problem)) {
            return toSend(optional.orElseThrow(), describe);
        }
        Object value = valueOf(returned);
        return holdsAnError(value) ? described(value, describe) : value;
    }

    private static @Nullable Object valueOf(@Nullable Object returned) {
        if (returned instanceof Problem problem) {
            throw problem.toStacklessException();
        }
        return returned instanceof Result<?, ?> result ? result.orElseThrow() : returned;
    }

    private static boolean holdsAnError(@Nullable Object value) {
        if (value instanceof Result.Ok<?, ?> ok) {
            return holdsAnError(ok.value());
        }
        if (value instanceof Optional<?> optional) {
            return holdsAnError(optional.orElse(null));
        }
        Collection<?> elements = value instanceof Map<?, ?> map ? map.values() : elementsOf(value);
        return elements != null
                ? elements.stream().anyMatch(ToolValues::holdsAnError)
                : value instanceof Result.Err || value instanceof Problem;
    }

    private static @Nullable Object described(@Nullable Object value, Function<Throwable, Object> describe) {
        if (value instanceof Result.Ok<?, ?> ok) {
            return ok.map(inner -> described(inner, describe));
        }
        if (value instanceof Optional<?> optional) {
            return optional.map(inner -> described(inner, describe));
        }
        if (value instanceof Map<?, ?> map) {
            Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
            map.forEach((key, each) -> copy.put(key, described(each, describe)));
            return copy;
        }
        Collection<?> elements = elementsOf(value);
        if (elements != null) {
            return elements.stream().map(each -> described(each, describe)).toList();
        }
        try {
            return valueOf(value);
        } catch (RuntimeException | Error failure) {
            return Result.err(describe.apply(failure));
        }
    }

    private static @Nullable Collection<?> elementsOf(@Nullable Object value) {
        return value instanceof Object[] array
                ? Arrays.asList(array)
                : value instanceof Collection<?> many ? many : null;
    }
}
