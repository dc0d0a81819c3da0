package dev.handled.catalog;

import dev.handled.Handle;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.model.ErrorStatuses;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.Assert;

/**
 * Declares the error response for one error type. Unlike a lambda {@link Handle} it can be inspected, so one bean
 * defines the response, the OpenAPI entry and the catalogue page.
 *
 * <pre>{@code
 * @Bean
 * ProblemType<OrderNotFoundException> orderNotFound() {
 *     return ProblemType.of(OrderNotFoundException.class, ErrorKind.NOT_FOUND)
 *             .code("order_not_found")
 *             .message("There is no order {id}");
 * }
 * }</pre>
 *
 * <p>Instances are immutable: each method that takes an argument returns a copy. An invalid declaration fails
 * immediately with an {@link IllegalStateException}. Only the starter implements this interface, which may gain
 * methods.
 *
 * <h2>Placeholders</h2>
 *
 * <p>Placeholders are filled in one pass, with at most 500 characters each. They show text, numbers, enums, times and
 * similar values, a collection of those, or a record with one such component that neither its {@code toString} nor a
 * Jackson annotation hides. Any other object shows as {@code ?}, because its text may reveal what its JSON hides.
 * Mix-ins and module serializers are not considered. A null value, or a getter that throws, also shows as {@code ?}.
 *
 * <h2>Checks at start-up</h2>
 *
 * <p>An unknown field or placeholder, a field with a standard name such as {@code status}, and one code with two
 * statuses stop start-up. These only cause a warning: constants of a {@link ProblemEnum} that share a code; such a
 * conflict in a mapping that has no {@code title}, {@code description} or {@code members}; and an {@link AsProblem}
 * whose status differs from the class's {@code @ResponseStatus}, or from the one that it lists as a
 * {@code Handleable}.
 *
 * <p>For a native image, declare the bean's type as {@code ProblemType<E>}, so that the error's accessors get
 * reflection hints.
 *
 * @param <E> an exception, or a plain value that is returned in an {@code Err}
 * @since 0.2.0
 */
public interface ProblemType<E> extends Handle<Problem> {

    /** Maps errors of this type and its subtypes to the given kind. */
    static <E> ProblemType<E> of(Class<E> errorType, ErrorKind kind) {
        Assert.notNull(errorType, "'errorType' must not be null");
        Assert.notNull(kind, "'kind' must not be null");
        return DefaultProblemType.of(
                "The ProblemType for " + errorType.getName(), errorType, kind.httpStatus(), List.of(kind));
    }

    /**
     * Maps errors of this type and its subtypes to any 4xx or 5xx status, such as {@code HttpStatus.LOCKED}.
     *
     * @param <S> any {@code HttpStatusCode}. The first bound lets Spring inspect such a bean without spring-web.
     * @since 0.4.0
     */
    static <E, S extends Serializable & HttpStatusCode> ProblemType<E> ofStatus(Class<E> errorType, S status) {
        return of(errorType, status);
    }

    /**
     * Maps errors of this type and its subtypes to any status from 400 to 599.
     *
     * @since 0.4.0
     */
    static <E> ProblemType<E> ofStatus(Class<E> errorType, int status) {
        return of(errorType, status);
    }

    /** Like {@code ofStatus}, but the argument's type is checked only at run time. */
    static <E> ProblemType<E> of(Class<E> errorType, Serializable status) {
        if (status instanceof ErrorKind kind) {
            return of(errorType, kind);
        }
        Assert.notNull(errorType, "'errorType' must not be null");
        return DefaultProblemType.withStatus(
                "The ProblemType for " + errorType.getName(), errorType, ErrorStatuses.numberOf(status));
    }

    ProblemType<E> code(String code);

    /** Returns the code that is sent: the declared one, else that of the kind or status. */
    String code();

    /** Sets the {@code title}, which is the same for every occurrence and so has no placeholders. */
    ProblemType<E> title(String title);

    Optional<String> title();

    /**
     * Sets the {@code detail}. Each placeholder, such as <code>{id}</code>, is filled from the error's accessor of that
     * name, and is also sent as a JSON field.
     */
    ProblemType<E> message(String message);

    /** Returns the message with its placeholders. */
    Optional<String> message();

    /**
     * Sends the exception's own message as the {@code detail}. The declared message is the fallback where the exception
     * has none, or only repeats that of a cause.
     */
    default ProblemType<E> exposeMessage() {
        throw new UnsupportedOperationException(getClass().getName() + " was not made by ProblemType.of");
    }

    /** Sets the explanation shown in the catalogue and the OpenAPI document. Error responses do not include it. */
    ProblemType<E> description(String description);

    Optional<String> description();

    /**
     * Adds JSON fields to the response body, each read from the error's accessor, getter or record component of that
     * name. A field is omitted if its value is null or its getter throws; the exception is logged once.
     */
    ProblemType<E> members(String... names);

    /** Returns the names of the extra JSON fields, including those of the message's placeholders. */
    List<String> memberNames();

    Class<E> errorType();

    /** Returns the HTTP status. */
    int status();
}
