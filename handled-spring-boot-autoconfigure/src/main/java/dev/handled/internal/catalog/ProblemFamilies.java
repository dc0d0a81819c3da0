package dev.handled.internal.catalog;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;

/** Lists the declared records and enum constants that a caller can rebuild from another service's problem. */
public final class ProblemFamilies {

    private final ObjectProvider<DefaultProblemCatalog> catalog;

    public ProblemFamilies(BeanFactory beans) {
        this.catalog = beans.getBeanProvider(DefaultProblemCatalog.class);
    }

    /** The cases are this type itself, its permitted subtypes, or the declared enums that implement it. */
    public List<DefaultProblemType<?>> casesOf(Class<?> type) {
        return types(type).distinct().flatMap(this::declarations).toList();
    }

    private Stream<Class<?>> types(Class<?> type) {
        if (type.isRecord() || type.isEnum()) {
            return Stream.of(type);
        }
        if (type.isSealed()) {
            return Arrays.stream(type.getPermittedSubclasses()).flatMap(this::types);
        }
        return !type.isInterface()
                ? Stream.empty()
                : catalog.stream()
                        .flatMap(all -> all.declared().stream())
                        .filter(DefaultProblemType::isOfAnEnumBean)
                        .<Class<?>>map(DefaultProblemType::errorType)
                        .filter(type::isAssignableFrom);
    }

    /** The annotation comes first, as it is what both services share. */
    private Stream<DefaultProblemType<?>> declarations(Class<?> type) {
        List<DefaultProblemType<?>> annotated = AsProblemHandle.leniently(type);
        return annotated.isEmpty()
                ? catalog.stream().flatMap(all -> all.effectiveFor(type).stream())
                : annotated.stream();
    }
}
