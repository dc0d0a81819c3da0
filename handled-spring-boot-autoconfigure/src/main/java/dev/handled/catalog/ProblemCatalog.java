package dev.handled.catalog;

import java.util.List;

/** All that the application has declared. Inject it, also in a {@code @WebMvcTest}. Only this library implements it. */
public interface ProblemCatalog {

    /**
     * Lists the {@link ProblemType} beans, the mappings that give a status, and the classes with {@link AsProblem} in the
     * application's packages. An enum has one entry for each constant.
     */
    List<ProblemType<?>> types();

    /**
     * Lists the concrete exceptions in these packages and below that nothing is declared for. A {@code Handle.on} counts by
     * its type, unless that is as wide as {@code RuntimeException}. Any other lambda cannot be seen into.
     *
     * @throws IllegalArgumentException for a package that holds no class, so that a misspelt name cannot pass
     */
    List<Class<?>> unanswered(String... packages);
}
