package dev.handled.catalog;

import dev.handled.Handle;
import dev.handled.internal.catalog.DefaultProblemEnum;
import dev.handled.property.Problem;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.Assert;

/**
 * Declares a problem for each constant of an existing enum of error codes. Neither the enum nor the exception that
 * carries it needs to know the starter:
 *
 * <pre>{@code
 * @Bean
 * Handle<Problem> shopErrors() {
 *     return ProblemEnum.of(ShopError.class, ShopError::getStatus)
 *             .message(ShopError::getMessage)
 *             .carriedBy(ShopException.class, ShopException::getError);
 * }
 * }</pre>
 *
 * <p>A constant is mapped when an exception carries it, and when it is the error of a {@code Result}. A constant with
 * a status below 400, such as {@code SUCCESS}, is not a problem and is left out.
 *
 * <p>Instances are immutable: each method returns a copy. A function of the enum is called at once for each constant,
 * and may return null to keep the default. Only the starter implements this interface, which may gain methods.
 *
 * @param <E> the enum
 * @param <X> the exception last named by {@link #carriedBy}
 * @since 0.3.0
 */
public interface ProblemEnum<E extends Enum<E>, X extends Throwable> extends Handle<Problem> {

    /** Starts the declaration of an enum whose constants have an {@code HttpStatus}. */
    static <E extends Enum<E>> ProblemEnum<E, Throwable> of(
            Class<E> type, Function<? super E, ? extends HttpStatusCode> status) {
        Assert.notNull(status, "'status' must not be null");
        return ofStatusCode(type, constant -> {
            HttpStatusCode declared = status.apply(constant);
            return declared != null ? declared.value() : 0;
        });
    }

    /** Starts the declaration of an enum whose constants have their HTTP status as a number. */
    static <E extends Enum<E>> ProblemEnum<E, Throwable> ofStatusCode(Class<E> type, ToIntFunction<? super E> status) {
        Assert.notNull(type, "'type' must not be null");
        Assert.notNull(status, "'status' must not be null");
        return DefaultProblemEnum.of(type, status);
    }

    /** Sets the {@code code}, which is the constant's name by default. A number is sent as text. */
    ProblemEnum<E, X> code(Function<? super E, ?> code);

    /** See {@link ProblemType#title(String)}. */
    ProblemEnum<E, X> title(Function<? super E, ? extends @Nullable String> title);

    /** See {@link ProblemType#description(String)}. */
    ProblemEnum<E, X> description(Function<? super E, ? extends @Nullable String> description);

    /** Sets the {@code detail}. Its placeholders are filled from the {@link #arguments}. */
    ProblemEnum<E, X> message(Function<? super E, ? extends @Nullable String> message);

    /**
     * Takes the {@code detail} from the application's {@code MessageSource}. The {@link #message} is the fallback.
     *
     * <p>With positional arguments, the text is a {@code MessageFormat}.
     */
    ProblemEnum<E, X> messageKey(Function<? super E, ? extends @Nullable String> key);

    /** See {@link ProblemType#exposeMessage()}. */
    ProblemEnum<E, X> exposeMessage();

    /**
     * Names an exception that carries a constant. Call it again for each further exception.
     *
     * @param constant returns the constant, perhaps as an interface that several enums implement
     */
    <T extends Throwable> ProblemEnum<E, T> carriedBy(Class<T> exception, Function<? super T, ?> constant);

    /**
     * Sends a constant for an exception that carries none, such as Spring's {@code HttpMessageNotReadableException}, and for its
     * subclasses. With a 400 or 422, the response keeps its {@code errors}. The exception's message is never sent.
     */
    default ProblemEnum<E, X> sentFor(Class<? extends Throwable> exception, E constant) {
        throw new UnsupportedOperationException(getClass().getName() + " was not made by ProblemEnum.of");
    }

    /**
     * Reads the message's arguments from the exception last named by {@link #carriedBy}: an array or a list for
     * <code>{0}</code>, or a map for <code>{name}</code>. A map's entries are also sent as JSON fields.
     *
     * <p>A missing argument shows as {@code ?}.
     */
    ProblemEnum<E, X> arguments(Function<? super X, ?> arguments);
}
