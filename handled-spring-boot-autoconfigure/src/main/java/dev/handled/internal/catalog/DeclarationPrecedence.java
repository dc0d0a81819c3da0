package dev.handled.internal.catalog;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the declaration that takes effect for a class: an enum's, then {@code ProblemType} beans, the nearest mapping,
 * {@code @AsProblem}, and packs. The registry cannot be asked, since it needs an instance of the error, so
 * {@code DeclarationPrecedenceTest} checks that the two agree.
 */
record DeclarationPrecedence(Declarations declarations) {

    /** Returns one problem for a class or for each constant of an enum, and none if nothing sets a status. */
    List<DefaultProblemType<?>> effectiveFor(Class<?> type, List<DefaultProblemType<?>> fallback) {
        for (DefaultProblemEnum<?, ?> declared : declarations.enums()) {
            if (declared.type() == type) {
                return declared.declared();
            }
            Optional<DefaultProblemType<?>> sent = declared.sentFor(type);
            if (sent.isPresent()) {
                return List.of(sent.get());
            }
        }
        DefaultProblemType<?> configured = ofBeansAndMapping(type);
        List<DefaultProblemType<?>> lower = new AsProblemHandle().covers(type)
                ? AsProblemHandle.leniently(type)
                : configured.status() == 0 ? ofPackOrElse(type, fallback) : List.of();
        Stream<DefaultProblemType<?>> merged =
                lower.isEmpty() ? Stream.of(configured) : lower.stream().map(each -> configured.over(each, type));
        return merged.filter(each -> each.status() != 0).toList();
    }

    Optional<DefaultProblemType<?>> nearestMapping(Class<?> type) {
        return declarations.byType().stream()
                .filter(each -> each.isMapping() && each.covers(type))
                .reduce((one, other) -> one.covers(other.errorType()) ? other : one);
    }

    private <E> DefaultProblemType<E> ofBeansAndMapping(Class<E> type) {
        Stream<DefaultProblemType<?>> beans =
                declarations.byType().stream().filter(each -> !each.isMapping() && each.covers(type));
        DefaultProblemType<E> merged =
                new DefaultProblemType<>("", type, null, 0, List.of(), Optional.empty(), Optional.empty(), Map.of());
        for (DefaultProblemType<?> lower :
                Stream.concat(beans, nearestMapping(type).stream()).toList()) {
            merged = merged.over(lower, type);
        }
        return merged;
    }

    /** A pack's declaration of a superclass yields to the fallback, which is the application's own {@code @ResponseStatus}. */
    private List<DefaultProblemType<?>> ofPackOrElse(Class<?> type, List<DefaultProblemType<?>> fallback) {
        return declarations.packTypes().stream()
                .filter(each -> each.errorType() == type || (each.covers(type) && fallback.isEmpty()))
                .findFirst()
                .map(List::<DefaultProblemType<?>>of)
                .orElse(fallback);
    }
}
