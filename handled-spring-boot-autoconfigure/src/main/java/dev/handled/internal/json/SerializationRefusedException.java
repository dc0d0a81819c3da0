package dev.handled.internal.json;

import dev.handled.internal.exception.CauseChain;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Thrown when Jackson 2 or 3 is about to serialize an exception, which would expose its message and stack trace. */
final class SerializationRefusedException extends IllegalArgumentException {

    private static final long serialVersionUID = 1L;

    private SerializationRefusedException() {
        super("Refusing to write an exception, which would show its message and stack trace");
    }

    /**
     * Whether exceptions must be detected by a trial serialization to JSON. XML serializers require their own
     * generator, and do not pass it the current value.
     */
    static boolean needsTrial(Object generator) {
        return generator.getClass().getSimpleName().equals("ToXmlGenerator");
    }

    /** Rethrows the refusal if the trial found an exception. Any other failure is specific to JSON, and is ignored. */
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
