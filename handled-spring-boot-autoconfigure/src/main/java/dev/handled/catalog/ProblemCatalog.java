package dev.handled.catalog;

import java.util.List;

/**
 * Lists the problems that the application has declared. Inject it, also in a {@code @WebMvcTest}, for example to check
 * that every exception is mapped:
 *
 * <pre>{@code
 * assertThat(catalog.unanswered("com.example")).isEmpty();
 * }</pre>
 *
 * <p>Only the starter implements this interface.
 *
 * <h2>The catalogue's pages</h2>
 *
 * <p>With {@code handled.catalog.path}, each declared or built-in code has a page. It shows the status, title,
 * description, JSON fields, retry advice and, unless a {@code ProblemFormat} does not name its type, an example. It is headed by
 * {@code spring.application.name}, links the URLs in a description, shows no class name and loads no other resource.
 * The title, description and message follow {@code Accept-Language}; the rest is English.
 *
 * <p>The application's interceptors and CORS rules apply, and its controller for the same path comes first. A
 * declaration with no code of its own shares the built-in page, and a code with a slash, backslash, semicolon or
 * percent sign has no page. No request header goes into a problem's {@code type}.
 *
 * @since 0.2.0
 */
public interface ProblemCatalog {

    /**
     * Lists each {@link ProblemType} and {@link ProblemEnum} that is a bean or in a pack, the mappings that give a status, and the
     * classes with {@link AsProblem} that are in the application's packages or {@code handled.catalog.packages}, or that a controller
     * names. An enum has one entry for each constant.
     */
    List<ProblemType<?>> types();

    /**
     * Lists the concrete exceptions in these packages and their subpackages for which no status is declared. A
     * {@code Handle.on} counts as mapping its exception type, unless that type is as broad as {@code RuntimeException}.
     * A handle written as a plain lambda cannot be inspected, and so does not count.
     *
     * <p>It also lists an undeclared case of a sealed type whose other cases are declared, an enum of which only some
     * constants are declared, and an undeclared enum that the exception of a {@link ProblemEnum} can carry.
     *
     * <p>{@code @ResponseStatus}, and being an {@code ErrorResponse} or a {@code Handleable}, count as a status. An
     * {@code @ExceptionHandler} and a built-in handle do not.
     *
     * @throws IllegalArgumentException if a package contains no class, so that a misspelt name cannot pass
     */
    List<Class<?>> unanswered(String... packages);
}
