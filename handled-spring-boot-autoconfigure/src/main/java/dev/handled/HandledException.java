package dev.handled;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * An unchecked exception that carries properties. Its message is for logs and never reaches a client.
 *
 * <pre>{@code
 * throw new HandledException("No order " + id, null, ErrorKind.NOT_FOUND, new ErrorCode("order_missing"));
 * }</pre>
 *
 * <p>The properties do not survive Java serialization.
 *
 * @since 0.1.0
 */
public class HandledException extends RuntimeException implements Handleable {

    private static final long serialVersionUID = 1L;

    /** Properties can be of any type, so they do not survive Java serialization. */
    private final transient @Nullable List<Object> properties;

    public HandledException(String message, @Nullable Throwable cause, Object... properties) {
        this(message, cause, true, Arrays.asList(properties));
    }

    /** For subclasses that choose whether to record a stack trace and suppressed exceptions. */
    protected HandledException(String message, @Nullable Throwable cause, boolean stackTrace, List<?> properties) {
        super(message, cause, stackTrace, stackTrace);
        // A missing property must not replace the failure that is being reported with a NullPointerException.
        List<Object> present = new ArrayList<>(properties);
        present.removeIf(Objects::isNull);
        this.properties = Collections.unmodifiableList(present);
    }

    /** Wraps an exception to say, for logs only, what the program was doing. The cause's properties still apply. */
    public static HandledException context(String message, Throwable cause, Object... properties) {
        return new HandledException(message, cause, properties);
    }

    /** Makes an expected failure cheap: it records no stack trace, and can be kept in a constant. */
    public static HandledException stackless(String message, @Nullable Throwable cause, Object... properties) {
        return new HandledException(message, cause, false, Arrays.asList(properties));
    }

    /** Gathers several failures, which need not be exceptions, into one {@link Aggregate}. */
    public static HandledException all(Collection<?> errors) {
        Assert.notEmpty(errors, "'errors' must hold at least one failure");
        Assert.noNullElements(errors, "'errors' must not hold null");
        String message = errors.size() == 1 ? "1 failure" : errors.size() + " failures";
        HandledException all = new HandledException(message, null, new Aggregate(List.copyOf(errors)));
        for (Object error : errors) {
            if (error instanceof Throwable member) {
                all.addSuppressed(member); // so that a logged stack trace shows it
            }
        }
        return all;
    }

    @Override
    public List<?> properties() {
        return properties != null ? properties : List.of();
    }
}
