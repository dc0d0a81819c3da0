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
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface ApiProblems {

    /** The codes, as responses have them. */
    String[] value() default {};
}
