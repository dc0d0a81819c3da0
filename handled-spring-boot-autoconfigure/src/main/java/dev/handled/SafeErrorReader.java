package dev.handled;

import dev.handled.internal.exception.CallbackFailureLog;
import dev.handled.internal.exception.CauseChain;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads the parts of an error, any of which may be overridden to throw. */
final class SafeErrorReader {

    /**
     * Cached because before JDK 23 a failing {@code instanceof} for an interface is slow, and it fails for most errors.
     */
    private static final ClassValue<Boolean> HAS_OWN_PROPERTIES = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return Handleable.class.isAssignableFrom(type) || Handle.class.isAssignableFrom(type);
        }
    };

    private SafeErrorReader() {}

    /** Whether the value is a {@link Handleable} or a {@link Handle}. */
    static boolean hasOwnProperties(Object value) {
        return HAS_OWN_PROPERTIES.get(value.getClass());
    }

    static @Nullable Throwable cause(Object error) {
        return error instanceof Throwable thrown ? CauseChain.next(thrown) : null;
    }

    static List<?> properties(Object error) {
        if (!(error instanceof Handleable holder)) {
            return List.of();
        }

        try {
            List<?> listed = Objects.requireNonNull(holder.properties(), "It returned null instead of a list");
            // The copy keeps a lazy or changing list from failing later. HandledException's list is immutable.
            return holder.getClass() == HandledException.class ? listed : Arrays.asList(listed.toArray());
        } catch (Throwable fault) {
            CallbackFailureLog.report(
                    CallbackFailureLog.reportedFor(holder), holder.getClass().getName() + ".properties()", fault);
            return List.of();
        }
    }

    /** Asks an error that implements {@link Handle} about itself. A plain value is passed inside an exception. */
    static @Nullable Object ownAnswer(Handle<?> error, Object within) {
        Throwable subject = error instanceof Throwable thrown
                ? thrown
                : within instanceof Throwable holder
                        ? holder
                        : HandledException.stackless("An error value", null, error);
        return RegisteredHandle.askOnce(
                error, subject, error.getClass().getName(), CallbackFailureLog.reportedFor(error));
    }
}
