package dev.handled.internal.json;

import dev.handled.internal.exception.CauseChain;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What neither version of Jackson may write. */
final class SerializationRefusedException extends IllegalArgumentException {

    private static final long serialVersionUID = 1L;

    private SerializationRefusedException() {
        super("Refusing to write an exception, which would show its message and stack trace");
    }

    /** XML's serializers need their own generator, and do not show it their values. There a trial run as JSON finds them. */
    static boolean needsTrial(Object generator) {
        return generator.getClass().getSimpleName().equals("ToXmlGenerator");
    }

    /** Any other failure of the trial is JSON's own affair. */
    static void passOn(Exception ofTrial) {
        if (CauseChain.first(ofTrial, SerializationRefusedException.class::isInstance)
                instanceof SerializationRefusedException refusal) {
            throw refusal;
        }
    }

    static @Nullable Object checked(@Nullable Object value) {
        if (value instanceof Throwable
                || (value instanceof Map<?, ?> map && map.keySet().stream().anyMatch(Throwable.class::isInstance))) {
            throw new SerializationRefusedException();
        }
        return value;
    }
}
