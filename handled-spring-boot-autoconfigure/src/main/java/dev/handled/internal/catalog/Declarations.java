package dev.handled.internal.catalog;

import dev.handled.Handle;
import dev.handled.HandleSource;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the application's beans, settings and packs declare, each list in order of precedence.
 *
 * @param byType the {@code ProblemType} beans, then the mappings of exceptions
 * @param byContent the mappings of constraints, SQL states and upstream codes
 */
public record Declarations(
        List<DefaultProblemType<?>> byType,
        List<DefaultProblemEnum<?, ?>> ownEnums,
        List<DefaultProblemType<?>> byContent,
        List<DefaultProblemType<?>> packTypes,
        List<DefaultProblemEnum<?, ?>> packEnums,
        List<HandleSource> packSources) {

    public static final Declarations NONE =
            new Declarations(List.of(), List.of(), List.of(), List.of(), List.of(), List.of());

    public static List<DefaultProblemType<?>> typesIn(List<Handle<?>> handles) {
        return handles.stream()
                .<DefaultProblemType<?>>flatMap(handle ->
                        handle instanceof DefaultProblemType<?> declared ? Stream.of(declared) : Stream.empty())
                .toList();
    }

    public static List<DefaultProblemEnum<?, ?>> enumsIn(List<Handle<?>> handles) {
        return handles.stream()
                .<DefaultProblemEnum<?, ?>>flatMap(handle ->
                        handle instanceof DefaultProblemEnum<?, ?> declared ? Stream.of(declared) : Stream.empty())
                .toList();
    }

    List<DefaultProblemEnum<?, ?>> enums() {
        return Stream.concat(ownEnums.stream(), packEnums.stream()).toList();
    }

    /** Returns the application's own declarations. */
    Stream<DefaultProblemType<?>> own() {
        return Stream.of(
                        byType.stream(),
                        ownEnums.stream().flatMap(each -> each.declared().stream()),
                        byContent.stream())
                .flatMap(Function.identity());
    }

    /** Returns the packs' declarations, except for the types that the application declares itself. */
    Stream<DefaultProblemType<?>> ofPacks() {
        return Stream.concat(packTypes.stream(), packEnums.stream().flatMap(each -> each.declared().stream()))
                .filter(each -> own().noneMatch(own -> own.errorType() == each.errorType()));
    }

    /** Keeps those that are in the registry, as the application's own {@code HandleRegistry} bean may lack some. */
    Declarations in(List<HandleSource> sources) {
        Set<Class<?>> types = sources.stream().map(HandleSource::errorType).collect(Collectors.toSet());
        Set<String> names = sources.stream().map(HandleSource::name).collect(Collectors.toSet());
        return new Declarations(
                byType.stream().filter(each -> types.contains(each.errorType())).toList(),
                types.contains(Object.class) ? ownEnums : List.of(),
                byContent.stream().filter(each -> names.contains(each.origin())).toList(),
                packTypes.stream()
                        .filter(each -> types.contains(each.errorType()))
                        .toList(),
                types.contains(Object.class) ? packEnums : List.of(),
                packSources.stream().filter(sources::contains).toList());
    }
}
