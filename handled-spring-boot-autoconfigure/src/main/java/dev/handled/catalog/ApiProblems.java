package dev.handled.catalog;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Adds problems to a controller method's operation in the OpenAPI document, or to all operations of a controller:
 *
 * <pre>{@code
 * @ApiProblems({"order_missing", "rate_limited"})
 * @GetMapping("/orders/{id}")
 * Order order(@PathVariable long id)
 * }</pre>
 *
 * <p>Each code must be declared or built in; an unknown one stops start-up. On an annotation of your own whose
 * {@code value} is an array of enum constants, it adds those constants, which the compiler checks.
 *
 * <p>In a test slice, an unknown code is only a warning.
 *
 * <h2>What the document contains</h2>
 *
 * <ul>
 *   <li>A sealed type or an enum in a method's signature stands for each of its cases, and any other class also for
 *       its declared subclasses. A {@code @ResponseStatus} class gives its status. {@code Result<V, E>} is described
 *       as {@code V}.
 *   <li>Each status has its codes, an example for each code or enum constant, their typed JSON fields, and {@code Retry-After} where that
 *       can be sent. All other failures fall under the {@code default} response, whose schema is
 *       {@code HandledProblem}.
 *   <li>In a response's schema, {@code code} is not an enum and no extra field is required, because a failure that the method does not name
 *       can have the same status. Give a field the same type in all codes. A field is untyped if its class shares its
 *       name with another schema.
 *   <li>An exception that an {@code @ExceptionHandler} takes stays as springdoc describes it. If an advice documents
 *       the same status, both bodies are listed.
 *   <li>A plain handle, or an error's own properties, that override a declaration are not shown.
 *   <li>Springdoc runs an {@code OpenApiCustomizer} bean before these responses are added, and a
 *       {@code GroupedOpenApi}'s customizer after.
 * </ul>
 *
 * @since 0.3.0
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface ApiProblems {

    /** The codes, as responses have them. */
    String[] value() default {};
}
