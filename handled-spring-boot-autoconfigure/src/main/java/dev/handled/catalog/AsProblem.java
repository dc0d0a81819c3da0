package dev.handled.catalog;

import dev.handled.property.ErrorKind;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares the error response for an exception, a record, an enum or an enum constant.
 *
 * <pre>{@code
 * @AsProblem(kind = ErrorKind.NOT_FOUND, code = "order_not_found", message = "There is no order {id}")
 * record OrderNotFound(long id) {}
 * }</pre>
 *
 * <p>The annotation is inherited from superclasses and interfaces. Only the nearest one applies; attributes are not
 * merged. It has lower precedence than {@code Handle} beans and {@code handled.mappings}, and works in any registry.
 *
 * <p>An invalid annotation fails start-up if the class is in the application's packages. For any other class it is
 * logged once, on first use, and the error still gets its kind and code.
 *
 * <p>Start-up finds the annotated classes in the packages of {@code @SpringBootApplication} and its component scans;
 * under AOT the build lists them. A class from elsewhere has no catalogue page, and is in the OpenAPI document only
 * for an operation that names it.
 *
 * @see ProblemType
 * @since 0.2.0
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD})
public @interface AsProblem {

    /** The kind, which gives the status. With neither this nor {@link #status}, the response is a 500, and start-up warns. */
    ErrorKind kind() default ErrorKind.INTERNAL;

    /** Any status from 400 to 599, in place of a {@link #kind}. */
    int status() default 0;

    /** The {@code code} of the response. If empty, the kind's default code is sent. */
    String code() default "";

    /** See {@link ProblemType#title(String)}. */
    String title() default "";

    /** See {@link ProblemType#message(String)}. */
    String message() default "";

    /** See {@link ProblemType#exposeMessage()}. */
    boolean exposeMessage() default false;

    /** See {@link ProblemType#description(String)}. */
    String description() default "";

    /** See {@link ProblemType#members}. */
    String[] members() default {};
}
