package dev.handled.catalog;

import dev.handled.Handle;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import java.util.List;
import java.util.Optional;
import org.springframework.util.Assert;

/**
 * A handle that can be listed: declare it as a bean, and the reply, the OpenAPI document and the catalogue all follow from
 * it. It is immutable, and each method that takes an argument returns a copy. A mistake is refused at once with an
 * {@link IllegalStateException}. Only this library implements the interface, which may gain methods.
 *
 * @param <E> an exception, or a plain value that is returned in an {@code Err}
 */
public interface ProblemType<E> extends Handle<Problem> {

    /** Answers for errors of this type and its subtypes. */
    static <E> ProblemType<E> of(Class<E> errorType, ErrorKind kind) {
        Assert.notNull(errorType, "'errorType' must not be null");
        Assert.notNull(kind, "'kind' must not be null");
        return DefaultProblemType.of(
                "The ProblemType for " + errorType.getName(), errorType, kind.httpStatus(), List.of(kind));
    }

    ProblemType<E> code(String code);

    /** Returns the code that is sent: the declared one, else that of the kind or status. */
    String code();

    /** Sets the {@code title}, which is the same for every occurrence and so has no placeholders. */
    ProblemType<E> title(String title);

    Optional<String> title();

    /** Sets the {@code detail}. Each placeholder, such as <code>{id}</code>, is filled from the error and is a member too. */
    ProblemType<E> message(String message);

    /** Returns the message with its placeholders. */
    Optional<String> message();

    /** Explains the problem in the catalogue and the OpenAPI document. It is in no reply. */
    ProblemType<E> description(String description);

    Optional<String> description();

    /**
     * Adds members to the body, each read from the error's accessor, getter or record component of that name. One that is
     * null is left out. So is one whose getter throws, which is logged once.
     */
    ProblemType<E> members(String... names);

    /** Returns the members, those of the placeholders included. */
    List<String> memberNames();

    Class<E> errorType();

    /** Returns the HTTP status. */
    int status();
}
