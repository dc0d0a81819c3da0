package dev.handled.internal.catalog;

import dev.handled.HandleSource;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the application's beans and settings declare, each list in order of precedence.
 *
 * @param byType the {@code ProblemType} beans, then the mappings of exceptions
 * @param byDatabaseError the mappings of constraints and SQL states
 */
public record Declarations(
        List<DefaultProblemType<?>> byType,
        List<DefaultProblemEnum<?, ?>> enums,
        List<DefaultProblemType<?>> byDatabaseError) {

    public static final Declarations NONE = new Declarations(List.of(), List.of(), List.of());

    Stream<DefaultProblemType<?>> all() {
        return Stream.of(
                        byType.stream(),
                        enums.stream().flatMap(each -> each.declared().stream()),
                        byDatabaseError.stream())
                .flatMap(Function.identity());
    }

    /** Keeps those that are in the registry, as the application's own {@code HandleRegistry} bean may lack some. */
    Declarations in(List<HandleSource> sources) {
        Set<Class<?>> types = sources.stream().map(HandleSource::errorType).collect(Collectors.toSet());
        Set<String> names = sources.stream().map(HandleSource::name).collect(Collectors.toSet());
        return new Declarations(
                byType.stream().filter(each -> types.contains(each.errorType())).toList(),
                types.contains(Object.class) ? enums : List.of(),
                byDatabaseError.stream()
                        .filter(each -> names.contains(each.origin()))
                        .toList());
    }
}
