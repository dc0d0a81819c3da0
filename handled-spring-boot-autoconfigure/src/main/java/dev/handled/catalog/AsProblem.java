package dev.handled.catalog;

import dev.handled.property.ErrorKind;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares a {@link ProblemType} on an exception, a record, an enum or an enum constant. It is inherited from superclasses
 * and interfaces, and the nearest one counts alone. It ranks after {@code Handle} beans and mappings, and works in any
 * registry.
 *
 * <p>A mistake stops start-up where the class is in the application's packages. Elsewhere it is logged once, when the class
 * is first met, and the error still gets its kind and code.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD})
public @interface AsProblem {

    ErrorKind kind();

    /** Where it is empty, the kind's code is sent. */
    String code() default "";

    /** See {@link ProblemType#title(String)}. */
    String title() default "";

    /** See {@link ProblemType#message(String)}. */
    String message() default "";

    /** See {@link ProblemType#description(String)}. */
    String description() default "";

    /** See {@link ProblemType#members}. */
    String[] members() default {};
}
