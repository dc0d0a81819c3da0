package dev.handled.internal.json;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.util.JsonGeneratorDelegate;

/** A Jackson 3 generator that fails when it reaches an exception, before writing any part of it. */
public final class ExceptionRejectingGenerator extends JsonGeneratorDelegate {

    public ExceptionRejectingGenerator(JsonGenerator generator) {
        super(generator, false);
    }

    @Override
    public JsonGenerator writeStartObject(@Nullable Object value) {
        return super.writeStartObject(SerializationRefusedException.checked(value));
    }

    @Override
    public JsonGenerator writeStartObject(@Nullable Object value, int size) {
        return super.writeStartObject(SerializationRefusedException.checked(value), size);
    }

    /** An unwrapped value starts no object of its own. */
    @Override
    public void assignCurrentValue(@Nullable Object value) {
        super.assignCurrentValue(SerializationRefusedException.checked(value));
    }
}
