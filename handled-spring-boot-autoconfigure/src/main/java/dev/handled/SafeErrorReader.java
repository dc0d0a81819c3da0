package dev.handled;

import dev.handled.internal.exception.CallbackFailureLog;
import dev.handled.internal.exception.CauseChain;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads the parts of an error, any of which may be overridden to throw. */
final class SafeErrorReader {

    /** Before JDK 23 an {@code instanceof} that fails for an interface is slow, and most links are no bundle. */
    private static final ClassValue<Boolean> BUNDLES = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return Handleable.class.isAssignableFrom(type) || Handle.class.isAssignableFrom(type);
        }
    };

    private SafeErrorReader() {}

    /** Whether it lists properties, or is a handle. */
    static boolean isBundle(Object value) {
        return BUNDLES.get(value.getClass());
    }

    static @Nullable Throwable cause(Object link) {
        return link instanceof Throwable error ? CauseChain.next(error) : null;
    }

    static List<?> properties(Object link) {
        if (!(link instanceof Handleable holder)) {
            return List.of();
        }

        try {
            List<?> listed = Objects.requireNonNull(holder.properties(), "It returned null instead of a list");
            // The copy keeps a lazy or changing list from failing later; ours are immutable already.
            return holder.getClass() == HandledException.class ? listed : Arrays.asList(listed.toArray());
        } catch (Throwable fault) {
            CallbackFailureLog.report(
                    CallbackFailureLog.reportedFor(holder), holder.getClass().getName() + ".properties()", fault);
            return List.of();
        }
    }

    /** Asks an error that implements {@link Handle} about itself. A plain value is passed inside an exception. */
    static @Nullable Object ownAnswer(Handle<?> link, Object within) {
        Throwable subject = link instanceof Throwable error
                ? error
                : within instanceof Throwable holder
                        ? holder
                        : HandledException.stackless("An error value", null, link);
        return RegisteredHandle.askOnce(link, subject, link.getClass().getName(), CallbackFailureLog.reportedFor(link));
    }
}
