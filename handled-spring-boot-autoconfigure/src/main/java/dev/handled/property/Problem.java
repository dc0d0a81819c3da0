package dev.handled.property;

import dev.handled.Handleable;
import dev.handled.HandledException;
import dev.handled.internal.model.ErrorStatuses;
import dev.handled.internal.model.ProblemTitle;
import dev.handled.internal.model.TypeUri;
import java.io.Serializable;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatusCode;
import org.springframework.util.Assert;

/**
 * An immutable set of properties that describes an error response. Return it from a handle, use it as the error of a
 * {@code Result}, or throw it:
 *
 * <pre>{@code
 * throw Problem.of(ErrorKind.NOT_FOUND)
 *         .code("order_not_found")
 *         .message("There is no order " + id)
 *         .toException();
 * }</pre>
 *
 * <p>A controller or an {@code @ExceptionHandler} may also return one, bare or in an {@code Optional} or a
 * {@code ResponseEntity}. The entity's headers are sent, and its status wins if it is a 4xx or 5xx.
 *
 * @since 0.1.0
 */
public final class Problem implements Handleable {

    private static final Set<Class<?>> SINGLE = Set.of(
            ErrorKind.class,
            ErrorCode.class,
            PublicMessage.class,
            RateLimit.class,
            RetryHint.class,
            Effect.class,
            ProblemTitle.class,
            TypeUri.class);

    private final List<Object> properties;

    private Problem(List<Object> properties) {
        this.properties = properties;
    }

    public static Problem of(ErrorKind kind) {
        Assert.notNull(kind, "'kind' must not be null");
        return new Problem(List.of(kind));
    }

    /**
     * Starts a problem with any 4xx or 5xx status, such as {@code HttpStatus.PAYMENT_REQUIRED}. Its default code is the
     * status's name, such as {@code payment_required}.
     *
     * @param <S> any {@code HttpStatusCode}. The first bound lets this class load without spring-web.
     * @since 0.4.0
     */
    public static <S extends Serializable & HttpStatusCode> Problem ofStatus(S status) {
        return of(status);
    }

    /**
     * Starts a problem with any status from 400 to 599.
     *
     * @since 0.4.0
     */
    public static Problem ofStatus(int status) {
        return of(status);
    }

    /** Like {@code ofStatus}, but the argument's type is checked only at run time. */
    public static Problem of(Serializable status) {
        return status instanceof ErrorKind kind ? of(kind) : new Problem(List.of(ErrorStatuses.property(status)));
    }

    public Problem code(String code) {
        return with(new ErrorCode(code));
    }

    /** Sets the text for the client, which is sent as it is: braces are not placeholders here. Null, as from an exception that has no message, changes nothing. */
    public Problem message(@Nullable String message) {
        return message == null ? this : with(new PublicMessage(message));
    }

    /** Sets the {@code title} in place of the status phrase. A translation for the code still comes first. */
    public Problem title(String title) {
        Assert.hasText(title, "'title' must not be blank");
        return with(new ProblemTitle(title));
    }

    /** Sets the {@code type} in place of the one that {@code handled.type-base-uri} gives. */
    public Problem type(URI type) {
        Assert.notNull(type, "'type' must not be null");
        return with(new TypeUri(type));
    }

    public Problem extension(String name, @Nullable Object value) {
        return with(new Extension(name, value));
    }

    /**
     * Adds any property. A kind, code, message, rate limit, retry hint or effect replaces an earlier one, as does an extension
     * of the same name.
     */
    public Problem with(Object property) {
        Assert.notNull(property, "'property' must not be null");
        List<Object> more = new ArrayList<>(properties.size() + 1);
        more.addAll(properties);
        int earlier = indexOfReplaced(property);
        if (earlier < 0) {
            more.add(property);
        } else {
            more.set(earlier, property);
        }
        return new Problem(Collections.unmodifiableList(more));
    }

    /** Adds many violations in one step. */
    public Problem violations(Collection<Violation> violations) {
        List<Object> more = new ArrayList<>(properties);
        more.addAll(violations);
        return new Problem(List.copyOf(more));
    }

    private int indexOfReplaced(Object property) {
        boolean single = SINGLE.contains(property.getClass());
        for (int i = 0; i < properties.size(); i++) {
            Object present = properties.get(i);
            if (single
                    ? present.getClass() == property.getClass()
                    : property instanceof Extension added
                            && present instanceof Extension old
                            && added.name().equals(old.name())) {
                return i;
            }
        }
        return -1;
    }

    public HandledException toException() {
        return toException(null);
    }

    /** Returns an exception with these properties. The cause is logged, and its messages never reach the client. */
    public HandledException toException(@Nullable Throwable cause) {
        return new HandledException(summary(), cause, this);
    }

    /** For an expected failure on a hot path: records no stack trace, and can be kept in a constant. */
    public HandledException toStacklessException() {
        return HandledException.stackless(summary(), null, this);
    }

    private String summary() {
        StringBuilder summary = new StringBuilder(properties.get(0).toString());
        for (Object property : properties) {
            if (property instanceof ErrorCode code) {
                summary.append(' ').append(code.value());
            } else if (property instanceof PublicMessage message) {
                summary.append(" (").append(message.value()).append(')');
            }
        }
        return summary.toString();
    }

    @Override
    public List<?> properties() {
        return properties;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Problem that && properties.equals(that.properties);
    }

    @Override
    public int hashCode() {
        return properties.hashCode();
    }

    @Override
    public String toString() {
        return "Problem" + properties;
    }
}
