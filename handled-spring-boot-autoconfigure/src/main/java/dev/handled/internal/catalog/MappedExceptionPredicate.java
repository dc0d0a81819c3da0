package dev.handled.internal.catalog;

import dev.handled.Handle;
import dev.handled.HandleSource;
import dev.handled.Handleable;
import dev.handled.property.ErrorKind;
import dev.handled.property.RateLimit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;

/** Tests, from the class alone, whether the application maps an exception to a status. */
final class MappedExceptionPredicate implements Predicate<Class<?>> {

    /** Handles for these types are ignored, because they would make every exception count as mapped. */
    private static final Set<Class<?>> CATCH_ALLS =
            Set.of(Object.class, Throwable.class, Exception.class, RuntimeException.class);

    private static final Set<String> STATUS_TYPES = Set.of(
            ErrorKind.class.getName(),
            RateLimit.class.getName(),
            Handleable.class.getName(),
            "org.springframework.http.HttpStatusCode",
            "org.springframework.http.ProblemDetail",
            "org.springframework.web.ErrorResponse");

    private final List<Class<?>> covered;
    private final Function<Class<?>, Optional<DefaultProblemType<?>>> nearestMapping;

    MappedExceptionPredicate(
            List<HandleSource> sources,
            List<HandleSource> inPacks,
            Function<Class<?>, Optional<DefaultProblemType<?>>> nearestMapping) {
        this.nearestMapping = nearestMapping;
        this.covered = sources.stream()
                .filter(source -> (!source.builtIn() || inPacks.contains(source))
                        && !source.name().startsWith(DefaultProblemType.MAPPINGS)
                        && !CATCH_ALLS.contains(source.errorType()))
                .filter(source -> source.property() == Object.class || setsStatus(source.property()))
                .<Class<?>>map(HandleSource::errorType)
                .toList();
    }

    @Override
    public boolean test(Class<?> exception) {
        return covered.stream().anyMatch(type -> type.isAssignableFrom(exception))
                || setsStatus(exception)
                || nearestMapping
                        .apply(exception)
                        .filter(mapping -> mapping.status() != 0 && !CATCH_ALLS.contains(mapping.errorType()))
                        .isPresent()
                || setsStatus(ResolvableType.forClass(Handle.class, exception)
                        .getGeneric()
                        .toClass())
                || new AsProblemHandle().covers(exception)
                || MergedAnnotations.from(exception, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                        .isPresent("org.springframework.web.bind.annotation.ResponseStatus");
    }

    private static boolean setsStatus(Class<?> type) {
        return STATUS_TYPES.contains(type.getName())
                || Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                        .anyMatch(MappedExceptionPredicate::setsStatus);
    }
}
